import type { Element } from 'domhandler';
import {
  findElement,
  type HtmlDocument,
  isHidden,
  namesOf,
  rawTextOf,
  type SparsePage,
  textOf,
} from '../content/index.js';

// How much text a page may show and still be taken for unfinished. The plainer the sign, the more.
const NO_TEXT = 10;
export const LITTLE_TEXT = 200;
const SOME_TEXT = 600;

const SCRIPT_TYPE = /^(?:|module|.*(?:java|ecma)script|text\/babel)$/i;
const CONTAINERS = /^(?:div|main|section|article|ul|ol|dl|table|tbody|p|pre|[a-z]+-[a-z-]+)$/;
const MEDIA = /^(?:img|video|audio|iframe|embed|object|input|textarea|select)$/;
const MOUNT_POINT =
  /(?:^|\s)(?:_*(?:root|app|next|nuxt|gatsby|svelte|main|content)|[\w-]+-(?:root|app|ui))(?:\s|$)/i;
const WIDGET =
  /comment|disqus|\bads?\b|advert|banner|cookie|consent|modal|popup|toast|overlay|chat|share|social|newsletter|captcha|portal|error|alert|status|clock|\bmap\b/i;
const BUSY_NAME = /skeleton|spinner|shimmer|(?<!lazy-?)load(?:ing|er)\b/i;
const BUSY_TEXT = /^(?:.{0,40}(?:\.\.\.|…)|(?:loading|please wait)\b.{0,40})$/i;
const UNFILLED_TEMPLATE = /\{\{\s*[\w$]+(?:\.[\w$]+)*\s*(?:\||\}\})/;
const WRITES_TO_PAGE =
  /\.(?:innerHTML|outerHTML|textContent|innerText)\s*\+?=(?!=)|\.(?:append(?:Child|To)?|prepend|insertAdjacent\w+|replaceChildren|replaceWith|attachShadow|html|text|render|mount)\s*\(/;
const WRITES_IN_PLACE =
  /document\.write(?:ln)?\s*\((?!\s*(?:unescape\()?['"`](?:<|%3C|\\x3C)scr|\s*\(?new Date)/i;
const FETCHES = /\bfetch\(|XMLHttpRequest/;
const NAVIGATES = /\blocation(?:\.href)?\s*=(?!=)|\blocation\.(?:replace|assign)\(|\.submit\(\)/;

type Clues = SparsePage & {
  document: HtmlDocument;
  inlineCode: string;
  loadsCode: boolean;
  vacancies: Element[];
};

const SIGNS: [reason: string, maxText: number, shows: (clues: Clues) => boolean][] = [
  [
    'it is empty without its scripts',
    NO_TEXT,
    ({ elements }) => !elements.some(({ name }) => MEDIA.test(name)),
  ],
  [
    'a script leads on from it',
    LITTLE_TEXT,
    ({ inlineCode, elements }) => NAVIGATES.test(inlineCode) && elements.length < 20,
  ],
  ['it asks for JavaScript', LITTLE_TEXT, asksForScripts],
  [
    'it has an empty place for its content',
    LITTLE_TEXT,
    ({ loadsCode, vacancies }) => loadsCode && vacancies.some(hasHandle),
  ],
  ['it has an empty place for its content', SOME_TEXT, ({ vacancies }) => vacancies.some(isMountPoint)],
  ['it shows a placeholder', SOME_TEXT, showsPlaceholder],
  ['an inline script writes its content', SOME_TEXT, isWrittenInline],
  [
    'an inline script holds its content',
    Infinity,
    (clues) => isWrittenInline(clues) && quotedProseLength(clues.inlineCode) > clues.textLength,
  ],
];

/** Why a page's content seems to need its scripts, or undefined if it is all there. */
export function whyScriptsAreNeeded(document: HtmlDocument, page: SparsePage): string | undefined {
  const scripts = document.root
    .elementsNamed('script')
    .filter(({ attribs }) => SCRIPT_TYPE.test(attribs.type ?? ''));
  const onLoad = page.elements.find(({ name }) => name === 'body')?.attribs.onload;
  if (isFramed(page)) return 'its content is in frames';
  if (scripts.length === 0 && !onLoad) return undefined;

  const clues: Clues = {
    ...page,
    document,
    inlineCode: [...scripts.map(rawTextOf), onLoad].join('\n'),
    loadsCode:
      scripts.some(({ attribs }) => attribs.src) ||
      scripts.some((script) => /\b(?:import|fetch)\b/.test(rawTextOf(script))),
    vacancies: vacanciesOf(page.elements),
  };
  return SIGNS.find(([, maxText, shows]) => page.textLength < maxText && shows(clues))?.[0];
}

function isFramed({ elements, textLength }: SparsePage): boolean {
  return elements.some(({ name }) => name === 'frameset' || (name === 'iframe' && textLength < NO_TEXT));
}

/** Containers that hold nothing yet, or only a word that something is on its way. */
function vacanciesOf(elements: Element[]): Element[] {
  const candidates = elements.filter(
    ({ name, attribs }) => CONTAINERS.test(name) && !WIDGET.test(namesOf(attribs)),
  );
  return candidates.slice(0, 500).filter((element) => {
    const text = textOf(element);
    return (text === '' || BUSY_TEXT.test(text)) && !findElement(element, ({ name }) => MEDIA.test(name));
  });
}

function hasHandle(element: Element): boolean {
  const { name, attribs } = element;
  return (
    !isHidden(element) && (attribs.id !== undefined || name.includes('-') || /^(?:ul|ol|tbody)$/.test(name))
  );
}

function isMountPoint({ name, attribs }: Element): boolean {
  return name === 'main' || attribs.role === 'main' || MOUNT_POINT.test(`${attribs.id ?? ''} ${name}`);
}

function asksForScripts({ elements, text, vacancies }: Clues): boolean {
  const notices =
    vacancies.length > 0 ? elements.filter(({ name }) => name === 'noscript').map(rawTextOf) : [];
  return (
    notices.some((notice) => /javascript/i.test(notice)) ||
    /(?:enable|requires?|turn on) javascript|javascript (?:is )?(?:required|disabled)/i.test(text)
  );
}

function showsPlaceholder({ vacancies, elements, text }: Clues): boolean {
  if (UNFILLED_TEMPLATE.test(text) && !elements.some(({ name }) => name === 'code' || name === 'pre'))
    return true;
  return vacancies.some((element) => {
    if (isHidden(element)) return false;
    return (
      element.attribs['aria-busy'] === 'true' ||
      BUSY_NAME.test(namesOf(element.attribs)) ||
      textOf(element) !== ''
    );
  });
}

function isWrittenInline({ inlineCode, vacancies, elements, textLength }: Clues): boolean {
  if (elements.some((element) => element.name === 'script' && WRITES_IN_PLACE.test(rawTextOf(element))))
    return true;
  if (!WRITES_TO_PAGE.test(inlineCode)) return false;
  const quoted = new Set(inlineCode.match(/(?<=['"`#.\s])[\w-]+(?=['"`\s])/g));
  const isNamed = ({ name, attribs }: Element): boolean =>
    (attribs.id !== undefined && (quoted.has(attribs.id) || inlineCode.includes(`${attribs.id}.`))) ||
    [...(attribs.class?.split(/\s+/) ?? []), name === 'div' ? '' : name].some((word) => quoted.has(word));
  if (vacancies.some(isNamed)) return true;
  // With no empty container to go by, the script must fetch or hold more to read than the page shows.
  return textLength < LITTLE_TEXT && (FETCHES.test(inlineCode) || quotedProseLength(inlineCode) > textLength);
}

/** The length of the sentences in a script's strings, as against its code, addresses and class names. */
function quotedProseLength(code: string): number {
  const sentences =
    code.slice(0, 1_000_000).match(/(?:\p{L}{1,20}[,.]? ){4,}|[\u3040-\u30ff\u3400-\u9fff]{8,}/gu) ?? [];
  return sentences.reduce((length, sentence) => length + sentence.length, 0);
}
