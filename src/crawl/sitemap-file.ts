import { createGunzip } from 'node:zlib';
import { Parser } from 'htmlparser2';
import { GannetError } from '../core/index.js';
import { MAX_ADDRESS_LENGTH } from './limits.js';

/** The protocol's own limit, after decompression. */
const MAX_SITEMAP_BYTES = 52_428_800;
const CHUNK_BYTES = 65_536;

export type SitemapEntry = { kind: 'page' | 'sitemap'; location: string };

type Reader = { write(text: string): void; end(): void };

const ROOTS = new Set(['urlset', 'sitemapindex', 'rss', 'feed']);
const KIND_OF_PATH: Record<string, SitemapEntry['kind']> = {
  'url/loc': 'page',
  'item/link': 'page',
  'sitemap/loc': 'sitemap',
};

/** Reads a sitemap, an index, a feed or a text list, gzipped or not. What precedes a fault is still given. */
export async function* entriesOf(body: Uint8Array): AsyncIterable<SitemapEntry[]> {
  const entries: SitemapEntry[] = [];
  const add = (kind: SitemapEntry['kind'], location: string): void => {
    if (location.length <= MAX_ADDRESS_LENGTH) entries.push({ kind, location: location.trim() });
  };
  let reader: Reader | undefined;
  for await (const text of textOf(body)) {
    if (!reader && text.trim() === '') continue;
    reader ??= text.trimStart().startsWith('<') ? xmlReader(add) : lineReader(add);
    reader.write(text);
    yield entries.splice(0);
  }
  reader?.end();
  yield entries;
}

async function* textOf(body: Uint8Array): AsyncIterable<string> {
  const isGzip = body[0] === 0x1f && body[1] === 0x8b;
  let decoder: TextDecoder | undefined;
  let size = 0;
  for await (const chunk of isGzip ? createGunzip().end(body) : slicesOf(body)) {
    size += chunk.length;
    if (size > MAX_SITEMAP_BYTES) throw new GannetError('too_large', 'it is over the limit of 50 MB.');
    decoder ??= new TextDecoder({ 255: 'utf-16le', 254: 'utf-16be' }[Number(chunk[0])]);
    yield decoder.decode(chunk, { stream: true });
  }
}

function* slicesOf(body: Uint8Array): Iterable<Uint8Array> {
  for (let start = 0; start < body.length; start += CHUNK_BYTES)
    yield body.subarray(start, start + CHUNK_BYTES);
}

type Add = (kind: SitemapEntry['kind'], location: string) => void;

function xmlReader(add: Add): Reader {
  const open: string[] = [];
  let text = '';
  let isClosed = false;
  const parser = new Parser(
    {
      onopentag(qualified, { href, rel = 'alternate' }): void {
        const name = qualified.slice(qualified.lastIndexOf(':') + 1).toLowerCase();
        if (open.length === 0 && !ROOTS.has(name)) throw notASitemap();
        if (open.length > 20) throw notASitemap();
        if (open.at(-1) === 'entry' && name === 'link' && href && rel === 'alternate') add('page', href);
        open.push(name);
        text = '';
      },
      ontext(more): void {
        if (text.length <= MAX_ADDRESS_LENGTH) text += more;
      },
      onclosetag(_, isImplied): void {
        const kind = KIND_OF_PATH[open.slice(-2).join('/')];
        if (kind && !isImplied) add(kind, text);
        open.pop();
        isClosed = open.length === 0;
      },
    },
    { xmlMode: true },
  );
  return {
    write: (chunk) => parser.write(chunk),
    end(): void {
      if (!isClosed) throw new GannetError('unsupported_content', 'it is cut off.');
    },
  };
}

function lineReader(add: Add): Reader {
  let rest = '';
  let hasUrls = false;
  const write = (chunk: string): void => {
    const lines = (rest + chunk).split(/[\r\n]/);
    rest = (lines.pop() ?? '').slice(0, MAX_ADDRESS_LENGTH + 1);
    for (const line of lines.filter((one) => /^\s*https?:\/\//i.test(one))) {
      hasUrls = true;
      add('page', line);
    }
  };
  return {
    write,
    end(): void {
      write('\n');
      if (!hasUrls) throw notASitemap();
    },
  };
}

function notASitemap(): GannetError {
  return new GannetError('not_found', 'it is not a sitemap.');
}
