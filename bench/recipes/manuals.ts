// Page templates of Debian's manuals. The truth is read with selectors written for each, apart from the learner.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { HtmlDocument, selectAll, selectOne, textOf } from '../../src/content/index.js';
import type { ShopPage } from '../../test/fixtures/shops/shop.js';

type Manual = { name: string; folder: string; files: RegExp; truth(document: HtmlDocument): unknown };

function text({ browserRoot }: HtmlDocument, selector: string, pattern = /(.+)/) {
  const element = selectOne(selector, browserRoot);
  return (element && pattern.exec(textOf(element))?.[1]) ?? null;
}

function link(document: HtmlDocument, selector: string) {
  const href = selectOne(selector, document.browserRoot)?.attribs.href;
  return href ? document.resolve(href) : null;
}

export const MANUALS: Manual[] = [
  {
    name: 'PostgreSQL commands',
    folder: 'postgresql-doc-15/html',
    files: /^sql-[a-z-]+\.html$/,
    truth: (page) =>
      text(page, '.refnamediv') && {
        name: text(page, '.refentrytitle'),
        purpose: text(page, '.refnamediv p', / — (.+)/),
        synopsis: text(page, '.refsynopsisdiv pre'),
        next: link(page, 'a[accesskey=n]'),
      },
  },
  {
    name: 'Apache modules',
    folder: 'apache2-doc/manual/en/mod',
    files: /^mod_\w+\.html$/,
    truth: (page) => {
      const row = (anchor: string) => text(page, `table.module th:has(a[href$="#${anchor}"]) + td`);
      return {
        name: text(page, 'h1', /Module (.+)/),
        description: row('Description'),
        status: row('Status'),
        identifier: row('ModuleIdentifier'),
        sourceFile: row('SourceFile'),
        directives: selectAll('#toc a', page.browserRoot).map(textOf),
      };
    },
  },
  {
    name: 'Python modules',
    folder: 'python3.11/html/library',
    files: /^[a-z]+\.html$/,
    truth: (page) =>
      text(page, 'h1', /^\S+ — (.+)/) && {
        module: text(page, 'h1', /^(\S+)/),
        summary: text(page, 'h1', / — (.+?)¶/),
        previous: text(page, 'h4:contains(Previous topic) + p'),
        next: text(page, 'h4:contains(Next topic) + p'),
      },
  },
  {
    name: 'Java classes',
    folder: 'openjdk-17-jre-headless/api/java.base/java/util',
    files: /^[A-Z]\w+\.html$/,
    truth: (page) => ({
      name: text(page, 'h1', /^(?:Enum Class|Class|Interface) (.+)/),
      package: text(page, '.package-label-in-type + a'),
      since: text(page, '#class-description > dl dt:contains(Since:) + dd'),
    }),
  },
];

export function pagesOf({ folder, files, truth }: Manual, root: string): ShopPage[] {
  const names = readdirSync(join(root, folder)).filter((name) => files.test(name));
  return names.sort().flatMap((name) => {
    const [html, url] = [readFileSync(join(root, folder, name), 'utf8'), `https://manual.test/${name}`];
    const data = truth(new HtmlDocument(html, url));
    return data ? [{ url, html, data }] : [];
  });
}
