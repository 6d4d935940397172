import fc from 'fast-check';
import { expect, it } from 'vitest';
import { resolverFor } from './resolver.js';

const BASES = [
  'https://example.com/a/b.html?q=1#top',
  'http://user:secret@127.0.0.1:8080',
  'http://a/',
  'file:///saved/page.html',
  'not a URL',
  undefined,
];
const STARTS = ['', '/', '//', 'https://example.com', 'http://a.b/', 'https://xn--a.com/', 'http://1.0x/'];
const PIECES = [...'/.?#:@\\\'" &=~+,;-_aZ9é', '..', '%2E', '%', 'page.html', ':443'];

it('resolves every address as the URL standard does', () => {
  const hrefs = fc
    .tuple(fc.constantFrom(...STARTS), fc.array(fc.constantFrom(...PIECES), { maxLength: 6 }))
    .map(([start, pieces]) => start + pieces.join(''));
  fc.assert(
    fc.property(fc.constantFrom(...BASES), hrefs, (base, href) => {
      expect(resolverFor(base)(href)).toBe(URL.parse(href, base)?.href);
    }),
    { seed: 1, numRuns: 5000 },
  );
});
