import type { Frame } from 'playwright-core';
import type { Operation } from '../../core/index.js';
import { listElements } from '../discovery/elements.js';
import { secretMasks } from '../page/screenshots.js';
import { reasonOf } from '../runtime/browser-fault.js';
import type { Place } from '../runtime/failure.js';
import type { Artifact } from '../runtime/files.js';
import type { Run } from '../runtime/run.js';
import { engineSelector } from '../runtime/scope.js';
import { closestSelectors } from './closest.js';
import { describeRequest, type Recorder, type RequestRecord } from './recorder.js';

const MAX_CONTROLS = 40;
const MAX_FRAMES = 10;
const MAX_LISTED = 8;
const MAX_LISTED_LENGTH = 200;

export type Control = { label: string; selector: string; frame?: string; disabled?: true };

/** What a failed step met. The data gathered before it is in the result's `data`. */
export type Diagnostics = {
  step: Pick<Place, 'path' | 'type' | 'name'>;
  awaited?: string;
  selector?: string;
  /** Such as that the selector matches only hidden elements, or only inside a frame. */
  hints: string[];
  url: string;
  title?: string;
  closestSelectors: string[];
  buttons: Control[];
  inputs: Control[];
  consoleErrors: string[];
  failedRequests: RequestRecord[];
  apiCalls: RequestRecord[];
  screenshot?: Artifact;
};

type Scene = { run: Run; recorder: Recorder; withScreenshot: boolean };

/** Looks at the page that a step failed on. A part that the page does not give in time is a hint. */
export async function diagnose(
  place: Place,
  { run, recorder, withScreenshot }: Scene,
  operation: Operation,
): Promise<Diagnostics> {
  const { page } = run.tab;
  const { path, type, name, awaited, selector } = place;
  const frame = place.frame?.isDetached() === false ? place.frame : page.mainFrame();
  const gaps: string[] = [];
  const part = <T>(subject: string, work: Promise<T>): Promise<T | undefined> =>
    operation.race(work).catch((error: unknown) => {
      gaps.push(`The page did not give its ${subject}: ${reasonOf(error)}`);
      return undefined;
    });
  const shoot = async (): Promise<Artifact> => {
    const bytes = await page.screenshot({
      mask: await secretMasks(page, run.secrets),
      signal: operation.signal,
    });
    return run.files.keep({ kind: 'screenshot', name: 'failure.png', bytes });
  };

  await part('password fields', learnPasswords(run));
  const [title, elements = [], closest = [], hints = [], screenshot] = await Promise.all([
    part('title', page.title()),
    part('buttons and inputs', listElements(page, operation)),
    selector === undefined ? undefined : part('selectors', closestSelectors(selector, frame)),
    selector === undefined ? undefined : part('matches', whereabouts(selector, frame)),
    withScreenshot ? part('screenshot', shoot()) : undefined,
  ]);
  const controls = (isWanted: (kind: string) => boolean): Control[] =>
    elements
      .filter(({ kind }) => isWanted(kind))
      .slice(0, MAX_CONTROLS)
      .map(({ label, selector, frame, disabled }) => ({ label, selector, frame, disabled }));
  const found = run.secrets.hide({
    step: { path, type, name },
    awaited,
    selector,
    hints: [...hints, ...gaps],
    url: page.url(),
    title,
    closestSelectors: closest,
    buttons: controls((kind) => kind === 'button'),
    inputs: controls((kind) => !['button', 'link', 'frame'].includes(kind)),
    consoleErrors: recorder.consoleErrors,
    failedRequests: recorder.failedRequests,
    apiCalls: recorder.apiCalls,
  });
  return { ...found, screenshot };
}

/** The lines that follow an error's first, so that the message alone is enough to mend the file. */
export function describeDiagnostics(found: Diagnostics): string {
  const control = ({ label, selector, frame, disabled }: Control): string =>
    `${selector}${label ? ` "${label}"` : ''}${frame ? ` in ${frame}` : ''}${disabled ? ' (disabled)' : ''}`;
  const sections: [string, string[]][] = [
    ['URL', [found.url]],
    ['Note', found.hints],
    ['Closest selectors', found.closestSelectors],
    ['Buttons', found.buttons.map(control)],
    ['Inputs', found.inputs.map(control)],
    ['Console', found.consoleErrors.slice(-MAX_LISTED)],
    ['Failed requests', found.failedRequests.slice(-MAX_LISTED).map(describeRequest)],
    ['API calls', found.apiCalls.slice(-MAX_LISTED).map(describeRequest)],
    ['Screenshot', found.screenshot?.path ? [found.screenshot.path] : []],
  ];
  return sections
    .filter(([, items]) => items.length > 0)
    .map(([heading, items]) => {
      const shown = items
        .slice(0, MAX_LISTED)
        .map((item) => item.replace(/\s+/g, ' ').slice(0, MAX_LISTED_LENGTH));
      const more = items.length > shown.length ? `; and ${items.length - shown.length} more` : '';
      return `\n  ${heading}: ${shown.join('; ')}${more}`;
    })
    .join('');
}

/** A password may have reached its field by keys or by a script. */
export async function learnPasswords({ tab, secrets }: Run): Promise<void> {
  const frames = tab.page.frames().slice(0, MAX_FRAMES);
  const typed = await Promise.allSettled(
    frames.map((frame) =>
      frame
        .locator('input[type=password]')
        .evaluateAll((fields) => fields.map((field) => (field as HTMLInputElement).value)),
    ),
  );
  for (const values of typed)
    if (values.status === 'fulfilled') for (const value of values.value) secrets.add(value);
}

async function whereabouts(selector: string, frame: Frame): Promise<string[]> {
  const query = engineSelector(selector);
  // A selector that cannot be read matches nowhere, and the error says so already.
  const countIn = (place: Frame, visible?: true): Promise<number> =>
    place
      .locator(query)
      .filter({ visible })
      .count()
      .catch(() => 0);
  const count = await countIn(frame);
  if (count > 0) {
    const isHidden = (await countIn(frame, true)) === 0;
    return isHidden
      ? [`The selector has ${count === 1 ? 'a match' : `${count} matches`}, but none is visible.`]
      : [];
  }
  for (const other of frame.page().frames().slice(0, MAX_FRAMES)) {
    if ((await countIn(other)) === 0) continue;
    const where = other.parentFrame()
      ? `inside the frame ${other.name() || other.url()}`
      : 'outside this frame';
    return [`The selector matches ${where}. Run the step there.`];
  }
  return [];
}
