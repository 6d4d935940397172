// Slow sites on loopback, one to a port, which note when each request arrives.
import { setTimeout as sleep } from 'node:timers/promises';
import { startSite } from '../../test/support/site.js';
import { seededRandom } from '../main-content/random.js';

const MENU_LINKS = 40;
const NEW_LINKS = 3;
const PARAGRAPHS = 12;
const MARKUP_BLOCKS = 150;

const random = seededRandom(1);
const pick = (count: number): number => Math.floor(random() * count);
const WORDS = Array.from({ length: 3000 }, () =>
  Array.from({ length: 2 + pick(8) }, () => String.fromCharCode(97 + pick(26))).join(''),
);
const times = (count: number, make: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => make(index)).join('');
/** Common words come far more often than rare ones, so that the text compresses about as prose does. */
const words = (count: number): string =>
  times(count, () => `${WORDS[Math.floor(WORDS.length ** random())]} `);

/** An article in a site's frame. It links to the menu's pages, and to a few that no other page does. */
export function pageOf(number: number): string {
  const link = (to: number): string => `<li><a href="/${to}">Page ${to}</a></li>`;
  const icon = (): string =>
    `<div class="${words(6)}" data-id="${pick(1e9)}"><span class="${words(8)}"></span></div>`;
  const article = times(PARAGRAPHS, () => `<p>${words(70)}.</p>`);
  const further = times(NEW_LINKS, (index) => link(NEW_LINKS * number + index + 1));
  return `<!doctype html><title>Page ${number}</title><nav><ul>${times(MENU_LINKS, link)}</ul></nav>
    <main><h1>Page ${number}</h1>${article}</main><footer><ul>${further}</ul>${times(MARKUP_BLOCKS, icon)}</footer>`;
}

/** Each answer takes from half to one and a half times `answerMs`. */
export async function startHosts(count: number, answerMs: number) {
  const hosts = await Promise.all(
    Array.from({ length: count }, async () => {
      const arrivals: number[] = [];
      const site = await startSite({
        '/robots.txt': { status: 404 },
        '*': async ({ path }) => {
          arrivals.push(performance.now());
          await sleep(answerMs * (0.5 + random()));
          return pageOf(Number(path.slice(1)));
        },
      });
      return { ...site, arrivals };
    }),
  );
  return {
    hosts,
    /** The times between two requests for pages of one host, shortest first. */
    gaps: () =>
      hosts
        .flatMap(({ arrivals }) => arrivals.slice(1).map((time, index) => time - (arrivals[index] ?? 0)))
        .sort((a, b) => a - b),
    /** The most requests that one host got in any span of this length. */
    busiest: (spanMs: number) =>
      Math.max(
        ...hosts.flatMap(({ arrivals }) =>
          arrivals.map((from) => arrivals.filter((time) => time >= from && time < from + spanMs).length),
        ),
      ),
    close: () => Promise.all(hosts.map((host) => host.close())),
  };
}
