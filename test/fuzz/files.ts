import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text as readAll } from 'node:stream/consumers';
import { parse } from 'csv-parse/sync';
import { parseJson, parseJsonOrLines, tableOf } from '../../src/core/index.js';
import { readUrlList } from '../../src/crawl/index.js';
import { csv } from '../../src/jobs/export/csv.js';
import { FileNames } from '../../src/jobs/export/file-names.js';
import { readCookies } from '../../src/net/index.js';
import { readProxyList } from '../../src/net/proxy/list.js';
import { gatherFile } from '../../src/reviews/sources/index.js';
import { workbook } from '../support/workbook.js';
import { pieces, type Target } from './target.js';

const TABLE = pieces('; ¦ | ¦ "" ¦ sep= ¦ ``` ¦ =" ¦ --- ¦ # ¦ // ¦ /* ¦ {"a": ¦ } ¦ ] ¦ null ¦ a,b');

async function checkTable(bytes: Buffer): Promise<void> {
  const { columns, rows } = await tableOf(bytes, 'rows', { columns: ['a', 'b'] });
  for (const { line, values } of rows) {
    assert.equal(Object.keys(values).length, columns.length);
    assert(line >= 1 && Object.values(values).every((value) => typeof value === 'string'));
  }
}

function strictJsonOf(text: string): { value: unknown } | undefined {
  try {
    return { value: JSON.parse(text) };
  } catch {
    return undefined;
  }
}

export const FILE_TARGETS: Target[] = [
  {
    name: 'tables',
    samples: [
      'Title\n\na;b\n"c\n""d";e',
      '{"rows": [{"a": 1, "b": [2]}, {"a": "x"},]}',
      '{"a": 1}\n{"b": 2}\n',
    ],
    pieces: TABLE,
    run: (text) => checkTable(Buffer.from(text)),
  },
  {
    name: 'sheets of a workbook',
    samples: [
      '<row r="1"><c r="A1" t="s"><v>0</v></c><c r="C1" t="inlineStr"><is><t>b</t></is></c></row><row><c s="1"><f>1</f><v>43905.5</v></c></row>',
    ],
    pieces: pieces(
      '<row> ¦ </row> ¦ <c> ¦ </c> ¦ <c><v>1</v></c> ¦ <c r=" ¦ XFD ¦ <c t="d"> ¦ <c s="1"> ¦ <v> ¦ "> ¦ _x000D_',
    ),
    run: async (rows) => checkTable(await workbook([{ rows }, { rows: [['a'], [[1, rows.slice(0, 20)]]] }])),
  },
  {
    name: 'JSON',
    samples: ['{"a": [1, -2.5e3, {"b": "c\\u00e9\\n"}], "d": null, "": true}', '{"a": 1}\n{"a": 2}'],
    pieces: TABLE,
    run(text) {
      const strict = strictJsonOf(text);
      if (strict) assert.deepEqual(parseJson(text, 'It'), strict.value);
      parseJsonOrLines(text, 'It', { keepsDigits: true, refusesRepeats: true });
    },
  },
  {
    name: 'URL lists',
    samples: [
      'URL\nhttps://a.test/b?c=1,2\n- <b.test> # ours',
      'name,link\nA,"https://a.test/"',
      '{"urls": ["a.test", {"url": "b.test"}]}',
    ],
    pieces: [...TABLE, ...pieces('https:// ¦ a.test ¦ @ ¦ ]( ¦ > ¦ url ¦ xn--')],
    async run(text) {
      const folder = mkdtempSync(join(tmpdir(), 'gannet-fuzz-'));
      try {
        writeFileSync(join(folder, 'urls'), text);
        for (const entry of await readUrlList(join(folder, 'urls')))
          if ('url' in entry) assert.match(new URL(entry.url).protocol, /^https?:$/);
      } finally {
        rmSync(folder, { recursive: true });
      }
    },
  },
  {
    name: 'cookie files',
    samples: [
      '.a.test\tTRUE\t/\tTRUE\t1999999999\tsid\tabc',
      'Name,Value,Expires\na,b,2033-05-18',
      "curl x -H 'Cookie: a=b; c=d'",
      '{"cookies": [{"name": "a", "value": "b", "domain": "a.test", "sameSite": "constructor", "path": "/"}], "origins": [{"origin": "https://a.test"}]}',
    ],
    pieces: [
      ...TABLE,
      ...pieces(
        '= ¦ a=b; ¦ Set-Cookie:  ¦ #HttpOnly_ ¦ TRUE ¦ Expires= ¦ SameSite= ¦ -b  ¦ "name": ¦ "expires":',
      ),
    ],
    run(text) {
      for (const { name, value, expires, sameSite } of readCookies(text).cookies) {
        assert.doesNotMatch(name + value, /[\r\n;]/);
        assert(Number.isFinite(expires) && ['Lax', 'Strict', 'None'].includes(sameSite));
      }
    },
  },
  {
    name: 'proxy lists',
    samples: [
      'http://u:p@a.test:8080\n10.0.0.2:3128:u:p',
      'host,port,protocol,country\na.test,80,socks5,DE',
      '{"data": [{"ip": "a.test", "port": 80, "protocols": ["http"]}]}',
    ],
    pieces: [...TABLE, ...pieces('socks5:// ¦ a.test ¦ :80 ¦ @ ¦ [::1] ¦ "port": ¦ "protocol":')],
    async run(text) {
      for (const { address } of (await readProxyList(Buffer.from(text), 'proxies')).entries)
        assert(
          address.host !== '' &&
            address.port >= 1 &&
            address.port <= 65_535 &&
            typeof address.protocol === 'string',
        );
    },
  },
  {
    name: 'files of reviews',
    samples: [
      'author;rating;date;text\nAl;4,5;15.03.2024;Good\nBo;8/10;45366;Bad',
      '{"business": "A", "reviews": [{"text": "a", "rating": 4, "date": "3 days ago", "author": {"name": "Al"}}]}',
    ],
    pieces: [...TABLE, ...pieces('★ ¦ /10 ¦ years ago ¦ 9999 ¦ "rating": ¦ "date":')],
    async run(text) {
      const { reviews } = await gatherFile({ name: 'reviews', text }, {} as Parameters<typeof gatherFile>[1]);
      for (const { rating, publishedAt } of reviews) {
        assert(rating === null || (rating >= 0 && rating <= 5));
        assert(publishedAt === null || !Number.isNaN(Date.parse(publishedAt)));
      }
    },
  },
  {
    name: 'CSV exports and file names',
    samples: ['=SUM(A1)', '-1.5', 'a "b", c', 'https://a.test/con/../%2e%2e/b.html?c'],
    pieces: pieces('= ¦ + ¦ @ ¦ ; ¦ ＝ ¦ .. ¦ %2f ¦ nul'),
    async run(raw) {
      const text = Buffer.from(raw).toString();
      const written = await readAll(csv([{ url: 'u', data: { value: text, nested: { [text]: 1 } } }]));
      const [, cells = [], ...others] = parse(written, { bom: true }) as string[][];
      const value = cells.at(-2) ?? '';
      assert(others.length === 0 && (value === text || value === `'${text}`));
      assert.doesNotMatch(value, /^\s*[=@]/);
      assert.match(new FileNames().next(text), /^[^./\\][^/\\]{0,200}\.md$/u);
    },
  },
];
