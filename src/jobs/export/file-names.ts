import { createHash } from 'node:crypto';
import { unescape as decodeEscapes } from 'node:querystring';

/** Leaves room for a folder within Windows' 260 characters, and for a suffix within any disk's 255 bytes. */
const MAX_STEM_BYTES = 120;
const RESERVED = /^(?:con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³])(?=\.|$)/i;

/** Names a Markdown file after each URL, so that no two are the same even on a disk that ignores case. */
export class FileNames {
  readonly #taken = new Set<string>();

  next(url: string): string {
    const whole = stemOf(url);
    const stem = shortened(whole);
    const digest = createHash('sha1').update(url).digest('hex').slice(0, 8);
    let name = stem === whole ? stem : `${stem}-${digest}`;
    for (let count = 1; this.#taken.has(folded(name)); count++)
      name = `${stem}-${digest}${count > 1 ? `-${count}` : ''}`;
    this.#taken.add(folded(name));
    return `${name}.md`;
  }
}

function stemOf(url: string): string {
  const stem = decodeEscapes(url.replace(/^\w+:\/\/(?:[^/]*@)?(?:www\.)?/, ''))
    .normalize()
    .replace(/\.(?:x?html?|php|aspx?|jsp|md)(?=$|[?#])/i, '')
    .replace(/\.{2,}|[^\p{L}\p{M}\p{N}_.]+/gu, '-')
    .replace(/-{2,}/g, '-')
    .replace(/^[-.]+|[-.]+$/g, '');
  return stem.replace(RESERVED, '$&_') || 'page';
}

function shortened(stem: string): string {
  const { read } = new TextEncoder().encodeInto(stem, new Uint8Array(MAX_STEM_BYTES));
  return stem.slice(0, read);
}

function folded(name: string): string {
  return name.toUpperCase().toLowerCase().normalize('NFKD');
}
