import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sharedBrowser } from '../../test/support/browser.js';
import { serve } from '../../test/support/scoped.js';
import { json } from '../../test/support/site.js';
import { pdfSchema, screenshotSchema } from './schema.js';
import { urlMatcher } from './url-pattern.js';

const { render } = sharedBrowser();

const TALL =
  '<!doctype html><body style="margin:0;height:3000px"><div id="box" style="width:300px;height:200px">Box</div>';

function sizeOf(base64 = '') {
  const png = Buffer.from(base64, 'base64');
  return [png.readUInt32BE(16), png.readUInt32BE(20)];
}

test.each([
  [{}, [1280, 800]],
  [{ viewport: { width: 400, height: 300 }, fullPage: true }, [400, 3000]],
  [{ selector: '#box' }, [300, 200]],
])('takes a screenshot with %j', async (options, size) => {
  const site = await serve({ '/': TALL });
  expect(
    sizeOf((await render(site.url(), { screenshot: screenshotSchema.parse(options) })).screenshot),
  ).toEqual(size);
});

test('gives a JPEG, and a PDF on the paper asked for', async () => {
  const site = await serve({ '/': TALL });
  const { screenshot = '', pdf = '' } = await render(site.url(), {
    screenshot: screenshotSchema.parse({ type: 'jpeg', quality: 50 }),
    pdf: pdfSchema.parse({ paper: 'Letter', landscape: true, margins: { top: '1in' } }),
  });
  expect(Buffer.from(screenshot, 'base64').toString('hex', 0, 3)).toBe('ffd8ff');
  expect(atob(pdf)).toMatch(/^%PDF.*MediaBox \[0 0 792 612\]/s);
});

test('refuses a screenshot of nothing, and margins wider than the paper', async () => {
  const url = (await serve({ '/': TALL })).url();
  await expect(
    render(url, { screenshot: screenshotSchema.parse({ selector: '#none' }) }),
  ).rejects.toMatchObject({ code: 'step_failed' });
  await expect(render(url, { pdf: pdfSchema.parse({ margins: '30cm' }) })).rejects.toMatchObject({
    code: 'invalid_request',
  });
});

test('requests images, fonts and media only for a format that shows them, and never what is blocked', async () => {
  const other = await serve({ '/': '<p>Frame</p><img src="/a.png"><script src="/ads/y.js"></script>' });
  const site = await serve({
    '/': `<style>@font-face { font-family: f; src: url(/a.woff) } p { font-family: f }</style><p>Text</p>
      <img src="/a.png" onerror="this.src = '/missing.png'"><video src="/a.mp4"></video><script src="/ads/x.js"></script>
      <iframe src="${other.url()}"></iframe>`,
    '/a.png': {
      headers: { 'content-type': 'image/svg+xml' },
      body: '<svg xmlns="http://www.w3.org/2000/svg"/>',
    },
  });
  const paths = () =>
    [site, other].flatMap(({ requests }) =>
      requests
        .splice(0)
        .map(({ path }) => path)
        .sort(),
    );
  expect((await render(site.url(), { block: ['/ads/*.js'] })).html).toContain('<img src="/a.png"');
  expect(paths()).toEqual(['/', '/']);
  await render(site.url(), { block: ['/ADS/'], screenshot: screenshotSchema.parse({}) });
  expect(paths()).toEqual(['/', '/a.mp4', '/a.png', '/a.woff', '/', '/a.png']);
});

test("keeps the page's JSON calls that match, up to a size", async () => {
  const site = await serve({
    '/': `<p>Shop</p><script>(async () => {
      for (const path of ['/api/a', '/other', '/api/html', '/api/huge']) await (await fetch(path)).text();
      await (await fetch('/api/guarded', { method: 'POST' })).text();
    })()</script>`,
    '/api/a': json({ a: 1 }),
    '/other': json({}),
    '/api/html': '<p>No JSON</p>',
    '/api/huge': json('x'.repeat(5_000_001)),
    '/api/guarded': { status: 400, headers: { 'content-type': 'text/plain' }, body: `)]}'\n[2]` },
  });
  const { responses, warnings } = await render(site.url(), { responses: ['/api/*'] });
  expect(responses).toEqual([
    { url: site.url('/api/a'), method: 'GET', statusCode: 200, body: { a: 1 } },
    { url: site.url('/api/guarded'), method: 'POST', statusCode: 400, body: [2] },
  ]);
  expect(warnings).toMatchObject([{ code: 'response_dropped' }]);
});

test('a URL pattern means what the same regular expression does', () => {
  const text = (signs: string) => fc.string({ unit: fc.constantFrom(...signs), maxLength: 8 });
  const agrees = (pattern: string, url: string) =>
    urlMatcher([pattern])(url) === new RegExp(pattern.replaceAll('*', '.*'), 'i').test(url);
  fc.assert(fc.property(text('aB/*'), text('Ab/'), agrees), { seed: 1, numRuns: 2000 });
});
