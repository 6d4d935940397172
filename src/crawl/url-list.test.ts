import { expect, test } from 'vitest';
import { tempFile } from '../../test/support/scoped.js';
import { readUrlList } from './index.js';

const [A, B] = ['https://example.com/a,b?c=1;2', 'https://example.org/'];
const read = (name, content) => readUrlList(tempFile(name, content));

test.each([
  ['plain.txt', `# Ours\n${A}\n\n  example.org  # theirs\n`],
  ['wide.txt', Buffer.from(`\uFEFFURL\r\n${A}\r\n${B}`, 'utf16le')],
  ['bullets.md', `- <${A}>\n2. [Theirs](${B})`],
  ['notes.txt', `${A}\tOurs\n${B}\tTheirs`],
  ['one.csv', `Page URL\n${A}\n${B}`],
  [
    'titled.csv',
    `Sites to read\n\nName,Logo,Website\nA,https://example.com/a.png,"${A}"\nB,https://example.org/b.png,example.org`,
  ],
  ['headless.csv', `1;me@example.com;"${A}"\n2;you@example.org;${B}`],
  ['foreign.csv', `Nr,Ziel\n1.5,"${A}"\n2.5,${B}`],
  ['side-by-side.txt', `"${A}", ${B}`],
  ['copied.txt', `\u200e${A}\u200b\n${B}`],
  ['bare.csv', `${A}\n${B}`],
  ['fenced.txt', ['```text', A, B, '```'].join('\n')],
  ['cyrillic.csv', Buffer.from(`url,name\n"${A}",\xc1\xe5\xeb\xe8\n${B},x`, 'latin1')],
  ['strings.json', [A, B]],
  ['wrapped.json', { name: 'Ours', urls: [A, { url: B }] }],
  ['objects.jsonl', `{"id": 1, "link": "${A}"}\n{"link": "${B}"}`],
])('reads %s', async (name, content) => {
  expect((await read(name, content)).map(({ url }) => url)).toEqual([A, B]);
});

test.each([
  ['a.txt', `not a url\n${B}\n3.14\nftp://me:secret@example.com/\n${B}`],
  ['a.csv', `"unclosed,1\n${B},2\n,3\nmailto:me@example.com,4\n${B},5`],
  ['a.jsonl', `{"url": \n{"url": "${B}"}\n{"name": "x"}\n{"url": 7}\n"${B}"`],
])('a bad line of %s is a failed entry that names it', async (name, content) => {
  const entries = await read(name, content);
  expect(entries.map(({ url, error }) => url ?? error.message.slice(0, 7))).toEqual([
    'Line 1:',
    B,
    'Line 3:',
    'Line 4:',
    B,
  ]);
  expect(JSON.stringify(entries)).not.toContain('secret');
});

test.each(['', '# Nothing yet\n', 'url\n', '[]'])('refuses %j as holding no URLs', (content) =>
  expect(read('a.txt', content)).rejects.toThrow(/holds no URLs/),
);
