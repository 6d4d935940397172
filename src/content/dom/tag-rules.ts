import type { Element } from 'domhandler';
import { BLOCK_TAGS, HEADINGS, setOf, VOID_TAGS } from './tags.js';

const HEAD_TAGS = setOf(
  'base basefont bgsound head html link meta noframes noscript script style template title',
);
const FORMATTING_TAGS = setOf('a b big code em font i nobr s small strike strong tt u');
const TABLE_PARTS = setOf('caption col colgroup tbody td tfoot th thead tr');
const LEAVES_FOREIGN = setOf(`
  b big blockquote br center code dd div dl dt em h1 h2 h3 h4 h5 h6 hr i img li ol p pre small span strong
  sub sup table u ul`);
const SHAPES = setOf('circle ellipse g line path polygon polyline rect stop');

/** An end tag does not reach past these. */
export const SCOPES = setOf('caption foreignobject noscript object table td template th');
export const TABLE_SCOPES = setOf('noscript table template');
export const PARAGRAPH_SCOPES = new Set([...SCOPES, 'button']);
export const ITEM_SCOPES = new Set([...SCOPES, 'dl', 'menu', 'ol', 'ul']);
export const NO_SCOPES = setOf('#none');

export type Closing = { names: string[]; scopes: ReadonlySet<string> };

/** What a start tag closes, if it is open within the scope. */
const CLOSES = new Map<string, Closing>([
  ['li', { names: ['li'], scopes: ITEM_SCOPES }],
  ['dd', { names: ['dd', 'dt'], scopes: ITEM_SCOPES }],
  ['dt', { names: ['dd', 'dt'], scopes: ITEM_SCOPES }],
  ['option', { names: ['option'], scopes: SCOPES }],
  ['optgroup', { names: ['option', 'optgroup'], scopes: SCOPES }],
  ['button', { names: ['button'], scopes: SCOPES }],
  ['input', { names: ['select'], scopes: SCOPES }],
  ['select', { names: ['select'], scopes: SCOPES }],
  ['rt', { names: ['rp', 'rt'], scopes: SCOPES }],
  ['rp', { names: ['rp', 'rt'], scopes: SCOPES }],
]);

const RAW_TEXT_ENDS = new Map(
  ['script', 'style', 'title', 'textarea', 'xmp', 'iframe', 'noembed'].map((name) => [
    name,
    new RegExp(`</${name}[\\s/>]`, 'gi'),
  ]),
);

/** All that the parser knows of a tag name in one page, so that each tag takes one look-up. */
export class Tag {
  readonly name: string;
  readonly elements: Element[] = [];
  /** How many are open, which spares most searches of the stack. */
  open = 0;
  /** How many the depth limit closed early, whose end tags are still to come. */
  closedEarly = 0;

  readonly belongsInHead: boolean;
  readonly isBlock: boolean;
  readonly isHeading: boolean;
  readonly isVoid: boolean;
  readonly isFormatting: boolean;
  readonly isTablePart: boolean;
  readonly isShape: boolean;
  readonly entersForeign: boolean;
  readonly leavesForeign: boolean;
  readonly closes: Closing | undefined;
  /** The end tag of an element whose content is text up to there. */
  readonly rawTextEnd: RegExp | undefined;

  constructor(name: string) {
    this.name = name;
    this.belongsInHead = HEAD_TAGS.has(name);
    this.isBlock = BLOCK_TAGS.has(name);
    this.isHeading = HEADINGS.has(name);
    this.isVoid = VOID_TAGS.has(name);
    this.isFormatting = FORMATTING_TAGS.has(name);
    this.isTablePart = TABLE_PARTS.has(name);
    this.isShape = SHAPES.has(name);
    this.entersForeign = name === 'svg' || name === 'math';
    this.leavesForeign = LEAVES_FOREIGN.has(name);
    this.closes = CLOSES.get(name);
    this.rawTextEnd = RAW_TEXT_ENDS.get(name);
  }
}
