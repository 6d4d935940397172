import type { HtmlDocument } from '../content/index.js';
import { AGENT_NAME } from '../net/index.js';

const OUR_NAMES = ['robots', AGENT_NAME.toLowerCase()];
const ADDRESSEE = /^(?!max-|unavailable_after)([a-z][\w-]*)\s*:(.*)/s;

/** What a page's robots meta tags and its X-Robots-Tag header ask of us. */
export function directivesOf(document: HtmlDocument, header = ''): { nofollow: boolean; noindex: boolean } {
  const words = [...fromMeta(document), ...fromHeader(header)];
  const asks = (word: string): boolean => words.includes(word) || words.includes('none');
  return { nofollow: asks('nofollow'), noindex: asks('noindex') };
}

function fromMeta(document: HtmlDocument): string[] {
  return document.root
    .elementsNamed('meta')
    .filter(({ attribs }) => OUR_NAMES.includes(attribs.name?.trim().toLowerCase() ?? ''))
    .flatMap(({ attribs }) => wordsOf(attribs.content ?? ''));
}

/** `otherbot: noindex, nofollow` speaks to that crawler until another is named. */
function fromHeader(header: string): string[] {
  let isForUs = true;
  return header.split(',').flatMap((part) => {
    const [, agent, rest = part] = ADDRESSEE.exec(part.trim().toLowerCase()) ?? [];
    if (agent) isForUs = OUR_NAMES.includes(agent);
    return isForUs ? wordsOf(rest) : [];
  });
}

/** Keeps `max-image-preview: none` in one piece, as its `none` forbids nothing to us. */
function wordsOf(text: string): string[] {
  return text
    .toLowerCase()
    .replace(/:\s+/g, ':')
    .split(/[\s,;]+/);
}
