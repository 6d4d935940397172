import { isRecord } from '../../core/index.js';
import { isXPath } from '../templates/selector.js';
import { PLACEHOLDER } from '../templates/text.js';

/** What a description is expected to name. */
export type TargetKind = 'control' | 'field' | 'list box' | 'check box' | 'next' | 'part' | 'items';

const CLICKED = { selector: 'control' } as const;
const TYPED_INTO = { selector: 'field' } as const;
const TICKED = { selector: 'check box', value: 'check box' } as const;

/** The keys that may hold a description in place of a selector, by type of step. */
const TARGET_KEYS: Record<string, Record<string, TargetKind>> = {
  click: { ...CLICKED, value: 'control' },
  hover: CLICKED,
  scroll: CLICKED,
  download: CLICKED,
  uploadFile: CLICKED,
  input: TYPED_INTO,
  type: TYPED_INTO,
  press: TYPED_INTO,
  select: { selector: 'list box' },
  check: TICKED,
  uncheck: TICKED,
  login: { usernameSelector: 'field', passwordSelector: 'field', submitSelector: 'control' },
  screenshot: { selector: 'part' },
  paginate: { selector: 'next' },
  forEachElement: { selector: 'items' },
  forEach: {
    selector: 'items',
    observe: 'items',
    value: 'items',
    captureSelector: 'part',
    nextSelector: 'next',
  },
};

const TAGS = new Set(
  `a abbr address area article aside audio b bdi bdo blockquote body br button canvas caption center cite code col
  colgroup data datalist dd del details dfn dialog div dl dt em embed fieldset figcaption figure font footer form frame
  h1 h2 h3 h4 h5 h6 head header hgroup hr html i iframe img input ins kbd label legend li link main map mark math menu
  meta meter nav object ol optgroup option output p picture pre progress q s samp search section select slot small
  source span strong sub summary sup table tbody td textarea tfoot th thead time tr u ul var video
  svg g path rect circle ellipse line polygon polyline text use`.split(/\s+/),
);

/** An engine's name, quoted text, or a chain. */
const PLAYWRIGHT_SYNTAX = /^[\w:-]+\s*=|^(["']).*\1$|>>\s*\S/;
/** An id, class, attribute or pseudo-class, with the name before it. */
const COMPOUND = /^([a-z][\w-]*|\*)?(?:[.#][\\_a-z\P{ASCII}-]|::?[a-z]|\[)/iu;

/** Whether a target is a description. Whatever reads as a selector is one, such as "search button". */
export function isPlainWords(target: string): boolean {
  const text = target.replace(PLACEHOLDER, 'x-x').trim();
  if (isXPath(text) || PLAYWRIGHT_SYNTAX.test(text) || /^[a-z*][^\s\P{ASCII}]*$/u.test(text)) return false;
  const parts = text.split(/[\s>+~,]+/).filter(Boolean);
  return !parts.some(isCompound) && !parts.every(isTag);
}

/** Whether `text`, under that key of a step as it was written, is a description. */
export function describedKind(
  { type }: { type: string },
  key: string,
  text: unknown,
): TargetKind | undefined {
  const kind = TARGET_KEYS[type]?.[key];
  return kind && typeof text === 'string' && isPlainWords(text) ? kind : undefined;
}

/** A step's descriptions. The step as written decides, so that no variable turns a selector into one. */
export function descriptionsOf(written: { type: string }, filled: object): Map<string, TargetKind> {
  const texts = keysOf(filled);
  const found = new Map<string, TargetKind>();
  for (const [key, text] of Object.entries(keysOf(written))) {
    const kind = describedKind(written, key, text);
    if (kind) found.set(String(texts[key]), kind);
  }
  return found;
}

function keysOf(step: object): Record<string, unknown> {
  return { ...step, ...('pagination' in step && isRecord(step.pagination) && step.pagination) };
}

function isCompound(part: string): boolean {
  const match = COMPOUND.exec(part);
  return match !== null && (match[1] === undefined || isTag(match[1]) || /[#[]/.test(part));
}

function isTag(name: string): boolean {
  const isShouted = name === name.toUpperCase() && TAGS.has(name.toLowerCase());
  return name === '*' || TAGS.has(name) || isShouted || /^[a-z][a-z\d]*-[a-z\d-]+$/.test(name);
}
