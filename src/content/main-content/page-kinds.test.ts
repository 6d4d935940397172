import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { HtmlDocument, renderContent, selectAll, textOf } from '../index.js';

// Each fixture marks with `data-keep` what must come back, and with `data-drop` what must not.
// A small page is kept more nearly whole, so `data-trim` marks what goes only from a page of a real size.
const FOLDER = new URL('../../../test/fixtures/main-content/', import.meta.url);

const links = (label: string, count: number) =>
  Array.from({ length: count }, (_, at) => `<li><a href="/${label}/${at}">${label} ${at}</a></li>`).join('');

/** A page with few elements is kept by rule, so the model is only put to work among menus of a real size. */
const SETTINGS = {
  alone: (html: string) => html,
  'among menus': (html: string) => `
    <div class="masthead" data-drop><ul class="menu">${links('Section', 40)}</ul></div>
    ${html}
    <div class="site-footer" data-drop><ul>${links('Partner', 20)}</ul><p>© 2024 The publisher</p></div>`,
};

const squeezed = (text: string) => text.replace(/\s/g, '');

describe.each(Object.entries(SETTINGS))('a page %s', (setting, surround) => {
  it.each(readdirSync(FOLDER))('gives the content of %s and nothing marked as furniture', (file) => {
    const document = new HtmlDocument(
      surround(readFileSync(new URL(file, FOLDER), 'utf8')),
      'https://example.com/',
    );
    const {
      text = '',
      images,
      warnings,
    } = renderContent(document, { formats: ['text', 'images'], onlyMainContent: true });
    const partsOf = (mark: string) =>
      selectAll(`[${mark}], [${mark}] *`, document.root)
        .filter((element) => element.children.some((child) => child.type === 'text' && child.data.trim()))
        .map(textOf);

    expect(partsOf('data-keep').filter((part) => !squeezed(text).includes(squeezed(part)))).toEqual([]);
    const unwanted = [...partsOf('data-drop'), ...(setting === 'alone' ? [] : partsOf('data-trim'))];
    expect(unwanted.filter((part) => squeezed(text).includes(squeezed(part)))).toEqual([]);
    expect(images).toEqual(
      selectAll('img[data-keep]', document.root).map(({ attribs }) => document.resolve(attribs.src ?? '')),
    );
    expect(warnings).toEqual([]);
  });
});
