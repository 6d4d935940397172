import type { Document } from 'domhandler';
import { Tokenizer } from 'htmlparser2';
import { composeShadowRoots } from './shadow.js';
import { TreeBuilder } from './tree-builder.js';

/** Parses several times as fast as `parseLikeBrowser`. Comments are dropped, and `noscript` holds elements. */
export function parseFast(source: string): Document {
  const html = source.includes('\r') ? source.replace(/\r\n?/g, '\n') : source;
  const builder = new TreeBuilder();
  const nameAt = (start: number, end: number): string => html.slice(start, end).toLowerCase();
  const ignore = (): void => undefined;
  let tag = '';
  let attributes: Record<string, string> = {};
  let name = '';
  let value = '';
  const tokenizer = new Tokenizer(
    {},
    {
      ontext: (start, end) => builder.text(html.slice(start, end)),
      ontextentity: (code) => builder.text(String.fromCodePoint(code)),
      onopentagname(start, end) {
        tag = nameAt(start, end);
        attributes = {};
      },
      onattribname(start, end) {
        name = nameAt(start, end);
        value = '';
      },
      onattribdata(start, end) {
        value += html.slice(start, end);
      },
      onattribentity(code) {
        value += String.fromCodePoint(code);
      },
      onattribend() {
        attributes[name] ??= value;
      },
      onopentagend: () => builder.startTag(tag, attributes, false),
      onselfclosingtag: () => builder.startTag(tag, attributes, true),
      onclosetag: (start, end) => builder.endTag(nameAt(start, end)),
      isInForeignContext: () => builder.isInForeign,
      oncdata: ignore,
      oncomment: ignore,
      ondeclaration: ignore,
      onprocessinginstruction: ignore,
      onend: ignore,
    },
  );
  tokenizer.write(html);
  tokenizer.end();
  return composeShadowRoots(builder.document, html);
}
