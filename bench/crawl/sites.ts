import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { json, type Reply, startSite } from '../../test/support/site.js';

const CALL_MS = 50;
const NOT_FOUND: Reply = { status: 404, body: 'Not found' };

/** Serves the HTML files of a folder, and counts their bytes. */
export async function serveFolder(folder: string) {
  if (!existsSync(folder)) throw new Error(`${folder} is missing. Install the Debian package that holds it.`);
  let bytes = 0;
  const site = await startSite({
    '*': async ({ path }) => {
      const file = join(folder, join('/', decodeURIComponent(path.replace(/\?.*/, ''))));
      if (extname(file) !== '.html' || !existsSync(file)) return NOT_FOUND;
      const body = await readFile(file);
      bytes += body.length;
      return { body };
    },
  });
  return { ...site, bytesServed: () => bytes };
}

export const SCRIPT_TEXT = 'This text came from a call.';

/** Every page is the same empty shell, which a script fills after one slow call. */
export function serveScriptSite(pages: number) {
  const shell = `<!doctype html><title>Loading</title><div id="root"></div><script src="/app.js"></script>`;
  const app = `fetch('/api?page=' + location.pathname.split('/').pop()).then((r) => r.json()).then((page) => {
    document.title = page.title;
    document.getElementById('root').innerHTML = '<nav>' + page.links.map((n) => '<a href="/page/' + n + '">' + n + '</a>').join(' ')
      + '</nav><article><h1>' + page.title + '</h1><p>' + page.text + '</p></article>';
  });`;
  return startSite({
    '/app.js': { headers: { 'content-type': 'text/javascript' }, body: app },
    '/api': async ({ path }) => {
      await setTimeout(CALL_MS);
      const number = Number(path.split('=')[1]);
      const links = Array.from({ length: 10 }, (_, index) => number * 10 + index + 1).filter(
        (n) => n < pages,
      );
      return json({ title: `Page ${number}`, text: `${SCRIPT_TEXT} `.repeat(40), links });
    },
    '*': ({ path }) => (path.startsWith('/page/') ? shell : NOT_FOUND),
  });
}
