import type { Document } from 'domhandler';
import { decodeHTML, decodeHTMLAttribute } from 'entities/decode';
import { nameAt } from './names.js';
import { composeShadowRoots } from './shadow.js';
import { TreeBuilder } from './tree-builder.js';

const [SPACE, BANG, DOUBLE_QUOTE, QUOTE, SLASH, EQUALS, GREATER, QUESTION] = [32, 33, 34, 39, 47, 61, 62, 63];

/** Elements whose content is text up to their end tag. */
const RAW_TEXT_ENDS = new Map(
  ['script', 'style', 'title', 'textarea', 'xmp', 'iframe', 'noembed'].map((name) => [
    name,
    new RegExp(`</${name}[\\s/>]`, 'gi'),
  ]),
);
const COMMENT_END = /--!?>/g;

/** Parses several times as fast as `parseLikeBrowser`. Comments are dropped, and `noscript` holds elements. */
export function parseFast(html: string): Document {
  const builder = new TreeBuilder();
  new Scanner(html, builder).run();
  return builder.hasTemplate ? composeShadowRoots(builder.document) : builder.document;
}

/**
 * Splits HTML as the standard's tokenizer does. Most of a page is scripts, text and quoted values, and this
 * jumps over each with one search, where libraries step through every character.
 */
class Scanner {
  readonly #html: string;
  readonly #builder: TreeBuilder;
  #at = 0;

  constructor(html: string, builder: TreeBuilder) {
    this.#html = html;
    this.#builder = builder;
  }

  run(): void {
    const html = this.#html;
    while (this.#at < html.length) {
      const open = this.#find('<', this.#at);
      if (open > this.#at) this.#builder.text(decodeText(html.slice(this.#at, open)));
      this.#at = open + 1;
      if (open < html.length) this.#readMarkup();
    }
  }

  #readMarkup(): void {
    const next = this.#peek(this.#at);
    if (isLetter(next)) this.#readStartTag();
    else if (next === SLASH && isLetter(this.#peek(this.#at + 1))) this.#readEndTag();
    else if (next === BANG || next === QUESTION || next === SLASH) this.#readComment();
    else this.#builder.text('<');
  }

  #readStartTag(): void {
    const name = this.#readName(false);
    const attributes: Record<string, string> = {};
    const isSelfClosing = this.#readAttributes(attributes);
    if (this.#at > this.#html.length) return;
    const rawTextEnd = RAW_TEXT_ENDS.get(name);
    const holdsRawText = rawTextEnd !== undefined && !this.#builder.isInForeign;
    // XHTML closes these itself; read as HTML, `<script/>` would swallow the page.
    const isEmptyXhtml = holdsRawText && isSelfClosing && this.#html.startsWith('<?xml');
    this.#builder.startTag(name, attributes, isSelfClosing);
    if (isEmptyXhtml) this.#builder.endTag(name);
    else if (holdsRawText) this.#readRawText(name, rawTextEnd);
  }

  #readEndTag(): void {
    this.#at++;
    const name = this.#readName(false);
    if (this.#peek(this.#at) === GREATER) this.#at++;
    else this.#readAttributes({});
    this.#builder.endTag(name);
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
  #readAttributes(attributes: Record<string, string>): boolean {
    for (let followsSlash = false; ; ) {
      const code = this.#peek(this.#at);
      if (code === GREATER) {
        this.#at++;
        return followsSlash;
      }
      followsSlash = code === SLASH;
      if (followsSlash || code <= SPACE) this.#at++;
      else {
        const name = this.#readName(true);
        const value = this.#readValue();
        attributes[name] ??= value.includes('&') ? decodeHTMLAttribute(value) : value;
      }
    }
  }

  #readName(isAttribute: boolean): string {
    const start = this.#at;
    let end = start;
    let hash = 0;
    let code = this.#peek(end);
    do {
      hash = (hash * 31 + code) | 0;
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

function decodeText(text: string): string {
  return text.includes('&') ? decodeHTML(text) : text;
}

/** In `<!-- document.write('<script></script>') -->`, the inner end tag does not end the script. */
function writesScriptInComment(script: string): boolean {
  return /^\s*(?:\/\/\s*)?<!--/.test(script) && !script.includes('-->') && /<script[\s/>]/i.test(script);
}
