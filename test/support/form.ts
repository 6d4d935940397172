import { sharedFlows } from './flow.js';
import { serve } from './scoped.js';
import type { Routes, SeenRequest } from './site.js';

/** A form that posts `controls` to /submit when #send is clicked. */
export const formPage = (controls: string) =>
  `<form method="post" action="/submit" enctype="multipart/form-data">${controls}<button id="send">Send</button></form>`;

/** Instructions for a `formPage`, lacking only the URL. */
export const onePage = (fields: unknown[], step = {}) => ({
  steps: [
    {
      name: 'form',
      wait_for: '#send',
      timeout_ms: 20_000,
      fields,
      next_action: { type: 'click', selector: '#send' },
      ...step,
    },
  ],
  final_page: { wait_for: '#done', timeout_ms: 20_000 },
});

/** What a request's form held. A file reads "name: content", and a repeated name is joined by commas. */
export async function valuesOf({ body, headers }: SeenRequest) {
  const form = await new Response(body, {
    headers: { 'content-type': headers['content-type'] ?? '' },
  }).formData();
  const values: Record<string, string> = {};
  for (const [name, value] of form) {
    const text = typeof value === 'string' ? value : `${value.name}: ${await value.text()}`;
    values[name] = name in values ? `${values[name]},${text}` : text;
  }
  return values;
}

type Answer = { done?: string; answerAfter?(values: Record<string, string>): unknown };

/** Serves pages, and collects in `received` what is posted to /submit. */
export async function serveForm(
  pages: string | Routes,
  { done = '<p id="done">Thank you</p>', answerAfter }: Answer = {},
) {
  const received: Record<string, string>[] = [];
  const site = await serve({
    ...(typeof pages === 'string' ? { '/': pages } : pages),
    '/submit': async (request) => {
      const values = await valuesOf(request);
      received.push(values);
      await answerAfter?.(values);
      return done;
    },
  });
  return { site, received };
}

/** One browser for a test file's forms. Call it at the top of the file. */
export function sharedForms() {
  const { run } = sharedFlows();

  async function submit(
    pages: string | Routes,
    instructions: object,
    data = {},
    { strict, ...answer }: Answer & { strict?: boolean } = {},
  ) {
    const { site, received } = await serveForm(pages, answer);
    const log: string[] = [];
    const note = (message: string) => void log.push(message);
    const logger = { debug: note, info: note, warn: note, error: note };
    const result = await run({ url: site.url(), ...instructions }, data, { strict, logger });
    return { result, received, log, site };
  }

  return { submit };
}
