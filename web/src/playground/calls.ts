import type { GannetClient, Job, Page, Scraper, ScraperRequest } from 'gannet-scraper/client';

export type Learning = Awaited<ReturnType<GannetClient['learn']>>;

/** One request: how to send it, and what it takes to write it as code. */
export type Call<Answer = unknown> = {
  path: string;
  body: object;
  /** The client's method, its arguments, and the name for what it gives. A `run` is iterated over. */
  script: { method: string; args: unknown[]; gives: string; isRun?: boolean };
  send: (gannet: GannetClient, signal?: AbortSignal) => Promise<Answer>;
};

export function scrapeCall(url: string, options: object): Call<Page> {
  return {
    path: '/v1/scrape',
    body: { url, ...options },
    script: { method: 'scrape', args: [url, options], gives: 'page' },
    send: (gannet, signal) => gannet.scrape(url, { ...options, signal }),
  };
}

export function jobCall(type: string, body: object, script: Call['script']): Call<Job> {
  return {
    path: `/v1/${type}`,
    body,
    script,
    send: (gannet, signal) => gannet.jobs.submit(type, body, { signal }),
  };
}

export function scraperCall(name: string, body: object): Call<Job> {
  return {
    path: `/v1/scrapers/${encodeURIComponent(name)}/run`,
    body,
    script: { method: 'scrapers.run', args: [name, body], gives: 'result', isRun: true },
    send: (gannet, signal) => gannet.scrapers.run(name, { ...body, signal }).job(),
  };
}

/** The server checks the examples' data, which may be any JSON that the user typed. */
export function learnCall(examples: { url: string; data: object }[], options: object): Call<Learning> {
  return {
    path: '/v1/learn',
    body: { examples, ...options },
    script: { method: 'learn', args: [examples, options], gives: '{ recipe, report }' },
    send: (gannet, signal) =>
      gannet.learn(examples as Parameters<GannetClient['learn']>[0], { ...options, signal }),
  };
}

export function saveCall(body: ScraperRequest): Call<Scraper> {
  return {
    path: '/v1/scrapers',
    body,
    script: { method: 'scrapers.create', args: [body], gives: 'scraper' },
    send: (gannet) => gannet.scrapers.create(body),
  };
}
