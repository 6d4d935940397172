import { describe, expect, it } from 'vitest';
import { pdfOf } from '../../../test/support/pdf.js';
import { readSource, renderContent } from '../index.js';

const bytes = (text: string) => Buffer.from(text, 'latin1');

async function convert(body: Uint8Array | string, contentType?: string) {
  const document = await readSource({ url: 'https://example.test/file.png', contentType, body });
  return renderContent(document, { formats: ['markdown'], onlyMainContent: false });
}

describe('decoding', () => {
  it.each([
    [
      'a header over a meta tag',
      bytes('<meta charset=utf-8><p>\xd6\xd0\xce\xc4'),
      'text/html; charset="GBK"',
      '中文',
    ],
    ['a byte-order mark over a header', Buffer.from('\ufeff<p>é'), 'text/html; charset=latin1', 'é'],
    ['a meta tag', bytes('<meta charset=shift_jis><p>\x93\xfa\x96\x7b'), 'text/html', '日本'],
    [
      'a late meta tag',
      bytes(`<style>${' '.repeat(3000)}</style><meta charset=koi8-r><p>\xc4\xc1`),
      undefined,
      'да',
    ],
    ['an XML declaration', bytes('<?xml version="1.0" encoding="iso-8859-2"?><html><p>\xb3'), undefined, 'ł'],
    ['latin1 as windows-1252', bytes('<p>\x80\x93'), 'text/html; charset=iso-8859-1', '€“'],
    ['undeclared UTF-8', Buffer.from('<p>żółć'), 'text/html', 'żółć'],
    ['undeclared UTF-8 that was cut off', Buffer.from('<p>żółćż').subarray(0, -1), 'text/html', 'żółć\ufffd'],
    ['UTF-16 with no mark', Buffer.from('<p>é and more', 'utf16le'), undefined, 'é and more'],
  ])('reads %s', async (_, body, contentType, markdown) => {
    expect(await convert(body, contentType)).toMatchObject({ markdown, warnings: [] });
  });

  it('says when it had to guess', async () => {
    expect(await convert(bytes('<p>caf\xe9'))).toMatchObject({
      markdown: 'café',
      warnings: [{ code: 'encoding_guessed' }],
    });
  });
});

describe('types', () => {
  it.each([
    [
      'application/json',
      '{"id":12345678901234567890,"a":[]}',
      '```json\n{\n  "id": 12345678901234567890,\n  "a": []\n}\n```',
    ],
    ['application/xml', '<?xml version="1.0"?><a>1</a>', '```xml\n<?xml version="1.0"?><a>1</a>\n```'],
    [
      'text/xml',
      '<urlset><url><loc>https://a.test/</loc></url></urlset>',
      '- [https://a.test/](https://a.test/)',
    ],
    [
      'text/csv',
      'Title\nname;n\n\n"a;b";1\nc;2\n',
      'Title\n\n| name | n |\n| --- | --- |\n| a;b | 1 |\n| c | 2 |',
    ],
    [
      'text/markdown',
      '# A\n\n- [x] [b](c)\n\n<script>x</script>',
      '# A\n\n- [x] [b](https://example.test/c)',
    ],
    ['text/plain', 'One\r\ntwo <3\r\n\r\na    1\r\nbc   2', 'One  \ntwo <3\n\n```\na    1\nbc   2\n```'],
  ])('reads %s, with its type and without', async (contentType, body, markdown) => {
    expect((await convert(bytes(body), contentType)).markdown).toBe(markdown);
    expect((await convert(bytes(body))).markdown).toBe(markdown);
  });

  it('keeps markup that is served as plain text as text', async () => {
    expect((await convert(bytes('<script>x</script>'), 'text/plain')).markdown).toBe(
      '\\<script>x\\</script>',
    );
  });

  it('reads a saved page that opens with many comments', async () => {
    expect((await convert(bytes(`${'<!-- x -->'.repeat(2000)}<p>A`))).markdown).toBe('A');
  });

  it('recognises a saved CSV with remarks on top and markup in a cell', async () => {
    const { markdown } = await convert(bytes('# A\n# B\nx,y\n<b>1</b>,2\n3,4'));
    expect(markdown).toContain('| x | y |\n| --- | --- |\n| \\<b>1\\</b> | 2 |');
  });

  it('warns of broken JSON', async () => {
    expect((await convert('{"a":', 'application/json')).warnings).toMatchObject([
      { code: 'malformed_content' },
    ]);
  });

  it.each([
    '<rss><channel><title>News</title><item><title>A &amp; B</title><link>https://a.test/p/</link><pubDate>Today</pubDate><description><![CDATA[<b><a href="x">Hi]]></description></item></channel></rss>',
    '<feed><title>News</title><entry><title>A &amp; B</title><link href="https://a.test/p/"/><updated>Today</updated><content type="xhtml"><div><b><a href="x">Hi</a></b></div></content></entry></feed>',
  ])('reads a feed as articles', async (feed) => {
    expect(await convert(feed, 'application/xml')).toMatchObject({
      markdown: '# News\n\n## [A & B](https://a.test/p/)\n\nToday\n\n**[Hi](https://a.test/p/x)**',
      metadata: { title: 'News' },
    });
  });

  it.each([
    ['\x89PNG\r\n\x1a\n', 'text/html'],
    ['PK\x03\x04', undefined],
    ['\x01\x02\x03\xf4\x05', 'application/octet-stream'],
    ['<svg></svg>', 'image/svg+xml'],
  ])('refuses %j served as %s', async (body, contentType) => {
    await expect(convert(bytes(body), contentType)).rejects.toMatchObject({ code: 'unsupported_content' });
  });
});

describe('PDF', () => {
  const report = pdfOf([
    [
      { text: 'Results', size: 18, y: 700 },
      { text: 'The colony grew in every sea-', y: 670 },
      { text: 'son that was counted.', y: 658 },
      { text: '\x95 Nests', y: 630 },
      { text: '\x95 Eggs', y: 618 },
      ...[
        ['Year', 'Pairs'],
        ['2023', '120'],
      ].flatMap((cells, row) =>
        cells.map((text, column) => ({ text, x: 72 + column * 100, y: 590 - row * 12 })),
      ),
      { text: 'The count goes', y: 100 },
      { text: '1', y: 40 },
    ],
    [{ text: 'on next year.', y: 700 }],
  ]);

  it('is found by its bytes, and keeps its structure and metadata', async () => {
    expect(await convert(report, 'text/html')).toMatchObject({
      markdown:
        '# Results\n\nThe colony grew in every season that was counted.\n\n- Nests\n- Eggs\n\n| Year | Pairs |\n| --- | --- |\n| 2023 | 120 |\n\nThe count goes on next year.',
      metadata: {
        title: 'Colony report',
        author: 'Survey team',
        publishedAt: expect.stringMatching(/^2024-03-01/),
      },
      warnings: [],
    });
  });

  it('warns when it has no text', async () => {
    expect((await convert(pdfOf([[]]))).warnings).toMatchObject([{ code: 'pdf_without_text' }]);
  });

  it('says when it is damaged or locked', async () => {
    const key = `<${'ab'.repeat(32)}>`;
    const locked = pdfOf(
      [[]],
      `/ID [<01> <01>] /Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O ${key} /U ${key} >>`,
    );
    await expect(convert(report.subarray(0, 200))).rejects.toThrow(/damaged or cut off/);
    await expect(convert(locked)).rejects.toThrow(/needs a password/);
  });
});
