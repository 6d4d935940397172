// The changeTracking format: a page against the last one that was shown for its URL and tag.
import { isDeepStrictEqual } from 'node:util';
import { type StructuredPatchHunk, structuredPatch } from 'diff';
import { isRecord } from '../../core/index.js';
import type { Page } from '../../scrape/index.js';
import { DIFF_TIMEOUT_MS } from './limits.js';
import type { Notes } from './notes.js';
import type { View } from './view.js';

type Tracking = NonNullable<View['tracking']>;
type Snapshot = { at: string; markdown: string; data: unknown; isGone: boolean };

export type Change = {
  previousScrapeAt: string | null;
  changeStatus: 'new' | 'same' | 'changed' | 'removed';
  visibility: 'visible';
  diff?: { text: string; json: object };
  json?: Record<string, { previous: unknown; current: unknown }>;
};

/** `isTooLarge` says that the diff was left out. */
export type Comparison = { change: Change; isTooLarge?: boolean };

/** Gives the same for a `scrapeId` however often, and by however many at once, it is asked. */
export async function trackChange(
  notes: Notes,
  { scrapeId, page, data }: { scrapeId: string; page: Page; data: unknown },
  tracking: Tracking,
): Promise<Comparison> {
  const ownKey = ['change', scrapeId];
  const known = await notes.get<Comparison>(ownKey);
  if (known) return known;
  const lastKey = ['snapshot', page.url, tracking.tag];
  const last = await notes.get<Snapshot>(lastKey);
  const isGone = page.statusCode === 404 || page.statusCode === 410;
  const now = { at: page.fetchedAt, markdown: page.markdown ?? '', data, isGone };
  // A snapshot is stored after its comparison, so a reader that has just overtaken this one has left both.
  const comparison = (await notes.get<Comparison>(ownKey)) ?? compare(last, now, tracking);
  await notes.set(ownKey, comparison);
  if (!last || last.at <= now.at) await notes.set(lastKey, now);
  return comparison;
}

function compare(last: Snapshot | undefined, now: Snapshot, { modes }: Tracking): Comparison {
  const changeStatus = statusOf(last, now);
  const change: Change = { previousScrapeAt: last?.at ?? null, changeStatus, visibility: 'visible' };
  if (!last || changeStatus !== 'changed') return { change };
  if (modes.includes('json')) change.json = fieldsChanged(last.data, now.data);
  if (!modes.includes('git-diff')) return { change };
  const patch = structuredPatch('previous', 'current', ended(last.markdown), ended(now.markdown), '', '', {
    context: 3,
    timeout: DIFF_TIMEOUT_MS,
  });
  return patch ? { change: { ...change, diff: diffOf(patch.hunks) } } : { change, isTooLarge: true };
}

const ended = (text: string): string => text.replace(/\n?$/, '\n');

function statusOf(last: Snapshot | undefined, now: Snapshot): Change['changeStatus'] {
  if (!last) return 'new';
  if (now.isGone) return 'removed';
  const squeezed = ({ markdown }: Snapshot): string => markdown.replace(/\s+/g, ' ').trim();
  return squeezed(last) === squeezed(now) ? 'same' : 'changed';
}

function fieldsChanged(before: unknown, after: unknown): Change['json'] {
  const fieldsOf = (data: unknown): Map<string, unknown> =>
    new Map(Object.entries(isRecord(data) ? data : data === undefined ? {} : { value: data }));
  const [previous, current] = [fieldsOf(before), fieldsOf(after)];
  return Object.fromEntries(
    [...new Set([...previous.keys(), ...current.keys()])]
      .map(
        (name) =>
          [name, { previous: previous.get(name) ?? null, current: current.get(name) ?? null }] as const,
      )
      .filter(([, field]) => !isDeepStrictEqual(field.previous, field.current)),
  );
}

function diffOf(hunks: StructuredPatchHunk[]): Change['diff'] {
  const chunks = hunks.map((hunk) => ({
    content: `@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`,
    changes: numberedLines(hunk),
  }));
  const lines = chunks.flatMap(({ content, changes }) => [content, ...changes.map((line) => line.content)]);
  return { text: lines.join('\n'), json: { files: [{ from: 'previous', to: 'current', chunks }] } };
}

function numberedLines({
  oldStart,
  newStart,
  lines,
}: StructuredPatchHunk): { type: string; content: string }[] {
  let [before, after] = [oldStart, newStart];
  return lines.map((content) => {
    if (content.startsWith('-')) return { type: 'del', del: true, ln: before++, content };
    if (content.startsWith('+')) return { type: 'add', add: true, ln: after++, content };
    return { type: 'normal', normal: true, ln1: before++, ln2: after++, content };
  });
}
