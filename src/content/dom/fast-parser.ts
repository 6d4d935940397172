import { type Name, nameAt } from './names.js';
import { decodeAttribute, decodeText } from './references.js';
import { type ScannedDocument, ScannedElement } from './scanned.js';
import { composeShadowRoots, isShadowRoot } from './shadow.js';
import type { Tag } from './tag-rules.js';
import { TreeBuilder } from './tree-builder.js';

const [SPACE, BANG, DOUBLE_QUOTE, QUOTE, SLASH] = [32, 33, 34, 39, 47];
const [LESS, EQUALS, GREATER, QUESTION] = [60, 61, 62, 63];

const COMMENT_END = /--!?>/g;

/**
 * Parses several times as fast as `parseLikeBrowser`. Comments and the attributes of SVG shapes are dropped,
 * and `noscript` holds elements.
 */
export function parseFast(html: string): ScannedDocument {
  const builder = new TreeBuilder();
  new Scanner(html, builder).run();
  const { document } = builder;
  if (document.elementsNamed('template').some(isShadowRoot)) composeShadowRoots(document);
  return document;
}

/**
 * Splits HTML as the standard's tokenizer does. Most of a page is scripts, text and quoted values, and this
 * jumps over each with one search, where libraries step through every character.
 */
class Scanner {
  readonly #html: string;
  readonly #builder: TreeBuilder;
  #at = 0;
  /** Where the next `&` was last found. */
  #ampersand = -1;

  constructor(html: string, builder: TreeBuilder) {
    this.#html = html;
    this.#builder = builder;
  }

  run(): void {
    while (this.#at < this.#html.length) this.#readNext();
  }

  #readNext(): void {
    const start = this.#at;
    const open = this.#peek(start) === LESS ? start : this.#find('<', start);
    if (open > start) {
      const text = this.#html.slice(start, open);
      this.#builder.text(this.#hasAmpersand(start, open) ? decodeText(text) : text);
    }
    this.#at = open + 1;
    if (open < this.#html.length) this.#readMarkup();
  }

  #readMarkup(): void {
    const next = this.#peek(this.#at);
    if (isLetter(next)) this.#readStartTag();
    else if (next === SLASH && isLetter(this.#peek(this.#at + 1))) this.#readEndTag();
    else if (next === BANG || next === QUESTION || next === SLASH) this.#readComment();
    else this.#builder.text('<');
  }

  #readStartTag(): void {
    const builder = this.#builder;
    const { isInForeign } = builder;
    const written = this.#readName(false).text;
    const tag = builder.tagNamed(written === 'image' && !isInForeign ? 'img' : written);
    const element = new ScannedElement(tag.name);
    const isSelfClosing = this.#readAttributes(isInForeign && tag.isShape ? undefined : element);
    if (this.#at > this.#html.length) return;
    builder.startTag(tag, element, isSelfClosing);
    if (!tag.rawTextEnd || isInForeign) return;
    // XHTML closes these itself; read as HTML, `<script/>` would swallow the page.
    if (isSelfClosing && this.#html.startsWith('<?xml')) builder.endTag(tag);
    else this.#readRawText(tag.name, tag.rawTextEnd);
  }

  #readEndTag(): void {
    this.#at++;
    const tag = this.#readExpectedName() ?? this.#builder.tagNamed(this.#readName(false).text);
    if (this.#peek(this.#at) === GREATER) this.#at++;
    else this.#readAttributes(undefined);
    this.#builder.endTag(tag);
  }

  #readExpectedName(): Tag | undefined {
    const tag = this.#builder.innermost;
    if (!tag) return undefined;
    const end = this.#at + tag.name.length;
    if (this.#peek(end) !== GREATER || !this.#html.startsWith(tag.name, this.#at)) return undefined;
    this.#at = end;
    return tag;
  }

  #readRawText(name: string, endTag: RegExp): void {
    let end = this.#search(endTag, this.#at);
    let text = this.#html.slice(this.#at, end);
    if (name === 'script' && writesScriptInComment(text)) {
      end = this.#search(endTag, Math.max(end, this.#html.indexOf('-->', end)));
      text = this.#html.slice(this.#at, end);
    }
    if (text !== '') this.#builder.text(name === 'title' || name === 'textarea' ? decodeText(text) : text);
    this.#at = end;
  }

  /** Anything else that starts `<!`, `<?` or `</` is a comment that ends at the first `>`. */
  #readComment(): void {
    const html = this.#html;
    if (html.startsWith('!--', this.#at)) {
      this.#at = this.#find('>', this.#search(COMMENT_END, this.#at + 1)) + 1;
    } else if (this.#builder.isInForeign && html.startsWith('![CDATA[', this.#at)) {
      const end = this.#find(']]>', this.#at);
      this.#builder.text(html.slice(this.#at + '![CDATA['.length, end));
      this.#at = end + ']]>'.length;
    } else this.#at = this.#find('>', this.#at) + 1;
  }

  /** Reads past the end of a tag, and tells whether it ended `/>`. */
  #readAttributes(owner: ScannedElement | undefined): boolean {
    for (let followsSlash = false; ; ) {
      const code = this.#peek(this.#at);
      if (code === GREATER) {
        this.#at++;
        return followsSlash;
      }
      followsSlash = code === SLASH;
      if (followsSlash || code <= SPACE) this.#at++;
      else this.#readAttribute(owner);
    }
  }

  /** Of two attributes with one name, the first counts. */
  #readAttribute(owner: ScannedElement | undefined): void {
    const { text: name, attributeBit } = this.#readName(true);
    const start = this.#at;
    const value = this.#readValue();
    if (!owner || (attributeBit ? owner.attributeBits & attributeBit : Object.hasOwn(owner.attribs, name)))
      return;
    owner.attributeBits |= attributeBit;
    owner.attribs[name] = this.#hasAmpersand(start, this.#at) ? decodeAttribute(value) : value;
  }

  #readName(isAttribute: boolean): Name {
    const start = this.#at;
    let end = start;
    let hash = 0;
    let code = this.#peek(end);
    do {
      hash = (Math.imul(hash, 31) + code) | 0;
      code = this.#peek(++end);
    } while (code > SPACE && code !== GREATER && code !== SLASH && !(isAttribute && code === EQUALS));
    this.#at = end;
    return nameAt(this.#html, start, end, hash);
  }

  #readValue(): string {
    this.#skipSpace();
    if (this.#peek(this.#at) !== EQUALS) return '';
    this.#at++;
    this.#skipSpace();
    const start = this.#at;
    let code = this.#peek(start);
    if (code === DOUBLE_QUOTE || code === QUOTE) {
      const end = this.#find(code === QUOTE ? "'" : '"', start + 1);
      this.#at = end + 1;
      return this.#html.slice(start + 1, end);
    }
    while (code > SPACE && code !== GREATER) code = this.#peek(++this.#at);
    return this.#html.slice(start, this.#at);
  }

  #hasAmpersand(start: number, end: number): boolean {
    if (this.#ampersand < start) this.#ampersand = this.#find('&', start);
    return this.#ampersand < Math.min(end, this.#html.length);
  }

  #skipSpace(): void {
    while (this.#peek(this.#at) <= SPACE) this.#at++;
  }

  /** The end of the input ends any tag. */
  #peek(at: number): number {
    return at < this.#html.length ? this.#html.charCodeAt(at) : GREATER;
  }

  #find(text: string, from: number): number {
    const at = this.#html.indexOf(text, from);
    return at < 0 ? this.#html.length : at;
  }

  #search(pattern: RegExp, from: number): number {
    pattern.lastIndex = from;
    return pattern.exec(this.#html)?.index ?? this.#html.length;
  }
}

function isLetter(code: number): boolean {
  return (code | 32) >= 97 && (code | 32) <= 122;
}

/** In `<!-- document.write('<script></script>') -->`, the inner end tag does not end the script. */
function writesScriptInComment(script: string): boolean {
  return /^\s*(?:\/\/\s*)?<!--/.test(script) && !script.includes('-->') && /<script[\s/>]/i.test(script);
}
