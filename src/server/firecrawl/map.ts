import { unescape as decodeEscapes } from 'node:querystring';
import { GannetError } from '../../core/index.js';
import type { Gannet } from '../../gannet.js';
import type { Jobs, MapEntry } from '../../jobs/index.js';
import type { Api } from '../api.js';
import { patternsOf, SITEMAP_MODES } from './job-options.js';
import { MAP_TITLES_MS, MAX_MAP_LINKS } from './limits.js';
import { type Means, translateAccess } from './page-options.js';
import { type MapBody, mapSchema } from './schema.js';
import { meansOf, start } from './start.js';
import { hasEnded } from './status.js';
import { type Translation, warningOf } from './view.js';

type Link = { url: string; title?: string; description?: string };

/** Gannet's map visits each page at a polite pace, and a caller waits for this one. So it is cut short. */
export function mapRoute(api: Api, gannet: Gannet): void {
  api.post('/map', { config: { scope: 'submit' }, schema: { body: mapSchema } }, async (request, reply) => {
    const { body, jobs } = request;
    const { id, view } = await start(reply, 'map', 'map', translateMap(body, await meansOf(gannet, body)));
    const hasEnough = await waitForLinks(jobs, id, body, request.ended);
    const { status, error } = await stopped(jobs, id);
    request.ended.throwIfAborted();
    if (error) throw new GannetError(error.code, error.message);
    const isCutShort = status === 'cancelled';
    const links = await linksOf(jobs, id, isCutShort);
    if (isCutShort && links.length === 0) {
      const message = `The site gave no URL within ${body.timeout} ms. Raise timeout.`;
      return reply.code(408).send({ success: false, code: 'MAP_TIMEOUT', error: message });
    }
    const cut = `Not every page was visited within ${body.timeout} ms, so links may be missing or lack a title. Raise timeout.`;
    return {
      success: true,
      id,
      links: chosen(links, body),
      warning: warningOf([...view.warnings, isCutShort && !hasEnough && cut]),
    };
  });
}

function translateMap(
  { url, search, sitemap, includeSubdomains, limit, location }: MapBody,
  means: Means,
): Translation {
  const { warnings, ...access } = translateAccess({ location }, means);
  return {
    options: {
      ...access,
      ...patternsOf({ url }),
      url,
      sitemap: SITEMAP_MODES[sitemap],
      subdomains: includeSubdomains,
      maxPages: search ? MAX_MAP_LINKS : limit,
    },
    view: { formats: [], topics: [], warnings },
  };
}

/** Resolves to whether it stopped waiting because `limit` URLs are known. */
async function waitForLinks(
  jobs: Jobs,
  id: string,
  { timeout, limit, search }: MapBody,
  ended: AbortSignal,
): Promise<boolean> {
  const titlesUntil = performance.now() + MAP_TITLES_MS;
  const late = new AbortController();
  const timer = setTimeout(() => late.abort(), timeout);
  try {
    const signal = AbortSignal.any([ended, late.signal]);
    for await (const _event of jobs.events(id, { signal, needsWorker: true })) {
      if (search || performance.now() < titlesUntil) continue;
      const { total, failed } = await jobs.get(id);
      if (total - failed >= limit) return true;
    }
    return false;
  } finally {
    clearTimeout(timer);
  }
}

async function stopped(jobs: Jobs, id: string): ReturnType<Jobs['get']> {
  return jobs.cancel(id).catch(async (error) => {
    const job = await jobs.get(id);
    if (hasEnded(job)) return job;
    throw error;
  });
}

async function linksOf(jobs: Jobs, id: string, withUnvisited: boolean): Promise<Link[]> {
  const links: Link[] = [];
  for await (const { url, title, description } of jobs.results<MapEntry>(id, { status: 'ok' }))
    links.push({ url, title: title ?? undefined, description: description ?? undefined });
  if (!withUnvisited) return links;
  for await (const { url, depth } of jobs.items(id, { status: 'cancelled' }))
    if (depth > 0 && links.push({ url }) >= MAX_MAP_LINKS) break;
  return links;
}

function chosen(links: Link[], { search = '', ignoreQueryParameters, limit }: MapBody): Link[] {
  const byUrl = new Map<string, Link>();
  for (const link of links) {
    const url = ignoreQueryParameters ? link.url.replace(/\?.*/s, '') : link.url;
    if (!byUrl.has(url)) byUrl.set(url, { ...link, url });
  }
  const words = search.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  const scoreOf = ({ url, title = '', description = '' }: Link): number => {
    const text = `${decodeEscapes(url)} ${title} ${description}`.toLowerCase();
    return words.filter((word) => text.includes(word)).length;
  };
  return [...byUrl.values()]
    .map((link) => ({ link, score: scoreOf(link) }))
    .filter(({ score }) => words.length === 0 || score > 0)
    .sort((a, b) => b.score - a.score)
    .slice(0, limit)
    .map(({ link }) => link);
}
