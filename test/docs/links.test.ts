import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { anchorsOf, filesIn, PAGES, ROOT, read, targetsOf } from './manual.js';

const linksOf = (page: string) =>
  targetsOf(page)
    .filter((target) => !/^[a-z]+:/.test(target))
    .map((target) => {
      const [path, anchor] = target.split('#');
      return { page, target, anchor, path: path ? join(dirname(page), path) : page };
    });

test('every link leads to a file, and to a heading that it has', () => {
  const broken = PAGES.flatMap(linksOf).filter(
    ({ path, anchor }) => !existsSync(join(ROOT, path)) || (anchor && !anchorsOf(path).includes(anchor)),
  );
  expect(broken.map(({ page, target }) => `${page}: ${target}`)).toEqual([]);
});

test('the README links to every page, and some page shows every image', () => {
  const listed = ['README.md', ...linksOf('README.md').map(({ path }) => path)];
  expect(PAGES.filter((page) => !listed.includes(page))).toEqual([]);
  const linked = [...PAGES, ...PAGES.flatMap(linksOf).map(({ path }) => path)];
  expect(filesIn('docs').filter((path) => !linked.includes(path))).toEqual([]);
});

test('one page lists exactly the settings that the product reads', () => {
  const namesIn = (text: string) => [...new Set(text.match(/\bGANNET_\w*[A-Z]\b/g))].sort();
  const source = filesIn('src').filter((path) => /(?<!\.test)\.ts$/.test(path));
  const firstColumn = read('docs/settings.md').match(/^\|[^|]*/gm) ?? [];
  expect(namesIn(firstColumn.join())).toEqual(namesIn(source.map(read).join()));
});
