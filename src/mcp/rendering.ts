// A result as an agent reads it. The same result always gives the same text, since cursors point into it.

import type { ImageContent } from '@modelcontextprotocol/sdk/types.js';
import { CONTENT_FORMATS } from '../content/index.js';
import type { ErrorInfo, Warning } from '../core/index.js';
import type { Artifact } from '../flow/index.js';
import type { DiscoverResult, Jobs, MapEntry, RowResult } from '../jobs/index.js';
import type { ReviewCollection } from '../reviews/schema.js';
import type { Page } from '../scrape/index.js';
import type { Job } from '../store/index.js';
import { attach, screenshotOf } from './attachments.js';

export type Rendered = { text: string; images: ImageContent[] };

type Draft = { facts: string[]; sections?: string[]; files?: Artifact[] };

export function errorText({ code, message, retryable }: ErrorInfo): string {
  return `error (${code}): ${message}${retryable ? ' The same call may succeed later.' : ''}`;
}

export async function render(result: unknown, job: Job, jobs: Jobs): Promise<Rendered> {
  const { facts, sections = [], files = [] } = draftOf(result, job);
  const { notes, images } = await attach(files, async (seq) => (await jobs.artifact(job.id, seq)).bytes);
  return { text: [facts.join('\n'), ...sections, ...notes].filter(Boolean).join('\n\n'), images };
}

function draftOf(result: unknown, { type }: Job): Draft {
  switch (type) {
    case 'scrape':
    case 'crawl':
    case 'batch':
    case 'extract':
      return ofPage(result as Page);
    case 'map':
      return ofMapEntry(result as MapEntry | Page);
    case 'discover':
      return ofDiscovery(result as DiscoverResult);
    case 'flow':
      return ofRun(result as RowResult);
    case 'reviews':
      return ofReviews(result as ReviewCollection);
    default:
      return { facts: [JSON.stringify(result)] };
  }
}

function ofPage(page: Page): Draft {
  const { finalUrl, metadata, evidence = {}, actions } = page;
  const formats = CONTENT_FORMATS.filter((format) => page[format] !== undefined);
  const unfound = Object.keys(evidence).filter((pointer) => !evidence[pointer]?.found);
  const { title, author, publishedAt } = metadata;
  return {
    facts: [...labelled({ url: finalUrl, title, author, publishedAt }), ...troublesOf(page)],
    sections: [
      ...labelled({
        data: jsonOf(page.data),
        'not found on the page': unfound.join(', '),
        'data of the actions': Object.keys(actions?.data ?? {}).length > 0 ? actions?.data : undefined,
      }),
      ...formats.map((format) => {
        const value = page[format];
        const text = typeof value === 'string' ? value : JSON.stringify(value);
        return formats.length === 1 && typeof value === 'string' ? text : `${format}:\n${text}`;
      }),
    ],
    files: [...(actions?.artifacts ?? []), ...screenshotOf(page.screenshot)],
  };
}

function ofMapEntry(entry: MapEntry | Page): Draft {
  const words = 'status' in entry ? troublesOf(entry) : [entry.title];
  return { facts: [[entry.url, ...words].filter(Boolean).join(' ')] };
}

function ofDiscovery(result: DiscoverResult): Draft {
  if (result.status === 'failed') return { facts: [...labelled({ url: result.url }), ...troublesOf(result)] };
  const { finalUrl, title, elements, draft, screenshot } = result;
  return {
    facts: [...labelled({ url: finalUrl, title }), ...troublesOf(result)],
    sections: [
      elements.map(jsonOf).join('\n') || 'It has no fields, buttons or links.',
      ...labelled({ draft }),
    ],
    files: screenshotOf(screenshot),
  };
}

function ofRun(run: RowResult): Draft {
  const { finalUrl, row, stepsExecuted, data, artifacts = [] } = run;
  const failure = run.status === 'failed' ? run.diagnostics?.screenshot : undefined;
  return {
    facts: [...labelled({ url: finalUrl, row, stepsExecuted }), ...troublesOf(run)],
    sections: labelled({ data }),
    files: failure ? [...artifacts, failure] : artifacts,
  };
}

function ofReviews(collection: ReviewCollection): Draft {
  const { url, status, business, counts, reviews } = collection;
  const lines = reviews.map(
    ({ author, rating, publishedAt, title, text, ownerResponse, spans, metadata }) => {
      const aspects = spans?.map((span) => `${span.primary_code} ${span.valence} ${span.span_text}`);
      const date = metadata.publishedText ?? publishedAt?.slice(0, 10);
      const review = { author: author.name, rating, date, title, text, reply: ownerResponse?.text, aspects };
      return JSON.stringify(review, (_name, value) => value ?? undefined);
    },
  );
  return {
    facts: [...labelled({ url, status, business, counts }), ...troublesOf(collection)],
    sections: [lines.join('\n')],
  };
}

function troublesOf({ error, warnings = [] }: { error?: ErrorInfo; warnings?: Warning[] }): string[] {
  return [
    ...(error ? [errorText(error)] : []),
    ...warnings.map(({ code, message }) => `warning (${code}): ${message}`),
  ];
}

function labelled(values: Record<string, unknown>): string[] {
  return Object.entries(values)
    .filter(([, value]) => (value ?? '') !== '')
    .map(([label, value]) => `${label}: ${typeof value === 'string' ? value : jsonOf(value)}`);
}

const jsonOf = (value: unknown): string | undefined => JSON.stringify(value);
