import { describe, expect, test } from 'vitest';
import { sharedFlows } from '../../../test/support/flow.js';
import { json } from '../../../test/support/site.js';

const { runOn } = sharedFlows();

const SHOP = `<h1>Shop</h1><div class="head">News</div><table>
  <tr data-id="1"><td><a href="/a">Alpha</a><td class="price">EUR 12.50<td><i>red</i><i>blue</i>
  <tr data-id="2"><td><a>Beta</a><td class="price">on request<td>
  <tr data-id="3"><td><a href="/c">Gamma</a></table>
  <x-card></x-card><script>document.querySelector('x-card').attachShadow({ mode: 'open' }).innerHTML = '<p class="deep"><b>Shadow</b></p>'</script>`;

describe('extract', () => {
  test('reads every kind of field', async () => {
    const fields = {
      id: { selector: 'self', type: 'css', attribute: 'data-id' },
      name: { selector: ['.gone', 'a'], type: 'css' },
      link: { selector: 'a', type: 'css', attribute: 'href' },
      first: { selector: './td[1]', type: 'xpath' },
      price: {
        selector: '.price',
        type: 'regex',
        pattern: '/EUR ([\\d.]+)/',
        group: 1,
        dataType: 'number',
        continueOnError: true,
      },
      code: { type: 'regex', pattern: 'data-id="\\d">' },
      colours: { selector: 'i', multiple: true, fields: { name: { type: 'css' } } },
      red: { selector: 'i:text-is("red")', continueOnError: true, defaultValue: 'no' },
    };
    const { data, warnings } = await runOn(SHOP, [
      { type: 'extract', name: 'rows', selector: 'tr', multiple: true, fields },
      { type: 'extract', fields: { title: 'h1', link: 'a@href' } },
      { type: 'extract', name: 'after', selector: ['.gone', "div.head:text('News') + table i"], list: true },
      { type: 'extract', name: 'shadow', selector: 'x-card .deep', source: 'html' },
    ]);
    expect(data).toEqual({
      rows: [
        {
          id: '1',
          name: 'Alpha',
          link: '/a',
          first: 'Alpha',
          price: 12.5,
          code: 'data-id="1">',
          colours: [{ name: 'red' }, { name: 'blue' }],
          red: 'red',
        },
        {
          id: '2',
          name: 'Beta',
          link: '',
          first: 'Beta',
          price: null,
          code: 'data-id="2">',
          colours: [],
          red: 'no',
        },
        {
          id: '3',
          name: 'Gamma',
          link: '/c',
          first: 'Gamma',
          price: null,
          code: 'data-id="3">',
          colours: [],
          red: 'no',
        },
      ],
      extractedData: { title: 'Shop', link: '/a' },
      after: ['red', 'blue'],
      shadow: '<b>Shadow</b>',
    });
    expect(warnings).toEqual([]);
  });

  test('reports the rows that it drops, and the roots that it does not find', async () => {
    const fields = { price: '.price' };
    const { data, warnings } = await runOn(SHOP, [
      { type: 'extract', name: 'rows', selector: 'tr', multiple: true, fields },
      { type: 'extract', name: 'nested', fields: { rows: { selector: 'tr', multiple: true, fields } } },
      { type: 'extract', name: 'none', selector: '.gone', fields, timeout: 300 },
      {
        type: 'extract',
        name: 'fallback',
        selector: '.gone',
        continueOnError: true,
        defaultValue: 0,
        timeout: 300,
      },
    ]);
    const rows = [{ price: 'EUR 12.50' }, { price: 'on request' }];
    expect(data).toEqual({ rows, nested: { rows }, none: {}, fallback: 0 });
    expect(warnings.map(({ code }) => code)).toEqual([
      'row_dropped',
      'row_dropped',
      'no_match',
      'step_skipped',
    ]);
  });

  test('fails on a missing field, and offers the nearest selector', async () => {
    const { error, diagnostics } = await runOn(SHOP, [
      { type: 'extract', selector: 'tr', fields: { cost: '.prize' } },
    ]);
    expect(error.message).toContain('The field "cost" (.prize) matched nothing');
    expect(diagnostics.closestSelectors).toContain('.price');
  });
});

describe('paginate', () => {
  const items = (page) => [1, 2].map((item) => `<li>${page}.${item}</li>`).join('');
  const ALL = ['1.1', '1.2', '2.1', '2.2', '3.1', '3.2'];
  const list = { type: 'extract', name: 'items', selector: 'li', multiple: true };
  const paginate = (extractSteps = [list], more = {}) => [
    { type: 'paginate', selector: '.next', maxPages: 9, extractSteps, ...more },
  ];
  const linked = (next) => ({
    '*': ({ path }) => {
      const page = Number(path.slice(1) || 1);
      return `<h1>Page ${page}</h1><ul>${items(page)}</ul>${next(page)}`;
    },
  });
  const scripted = (show) => ({
    '/': `<ul>${items(1)}</ul><button class="next">More</button><script>
      let page = 1;
      document.querySelector('.next').onclick = async ({ target }) => {
        target.textContent = 'One moment';
        const html = await (await fetch('/api?' + ++page)).json(), list = document.querySelector('ul');
        ${show};
        target.textContent = 'More';
        target.disabled = page === 3;
      }</script>`,
    '/api': ({ path }) => json(items(path.at(-1))),
  });
  const links = linked(
    (page) => `<a class="next ${page === 3 ? 'disabled' : ''}" href="/${page + 1}">Next</a>`,
  );

  test('follows links, and adds up lists, lists in objects and single values', async () => {
    const { data, warnings } = await runOn(
      links,
      paginate([
        list,
        { type: 'extract', name: 'titles', selector: 'h1' },
        { type: 'extract', name: 'page', fields: { all: { selector: 'li', multiple: true } } },
        { type: 'mergeContext', source: 'page', target: 'saved', defaultMergeStrategy: 'append' },
      ]),
    );
    expect(data).toEqual({
      items: ALL,
      titles: ['Page 1', 'Page 2', 'Page 3'],
      page: { all: ALL },
      saved: { all: ALL },
    });
    expect(warnings).toEqual([]);
  });

  test('stops at maxPages without asking for one more', async () => {
    const { data, site } = await runOn(links, paginate([list], { maxPages: 2 }));
    expect([data.items, site.hits('/3')]).toEqual([ALL.slice(0, 4), 0]);
  });

  test.each([
    ['replaces the list', 'list.innerHTML = html'],
    ['loads more', 'list.insertAdjacentHTML("beforeend", html)'],
  ])('reads each item once where a button %s', async (_, show) => {
    const each = {
      type: 'forEachElement',
      selector: 'li',
      elementSteps: [
        { type: 'extract', name: 'one' },
        { type: 'mergeContext', source: 'one', target: 'looped[]' },
      ],
    };
    expect((await runOn(scripted(show), paginate([list, each]))).data).toMatchObject({
      items: ALL,
      looped: ALL,
    });
  });

  test('stops, with a warning, at a link that leads round or nowhere', async () => {
    const round = await runOn(
      linked((page) => `<a class="next" href="/${(page % 3) + 1}">Next</a>`),
      paginate(),
    );
    expect(round).toMatchObject({ data: { items: ALL }, warnings: [{ code: 'pagination_stopped' }] });
    const dead = await runOn(
      linked(() => '<button class="next">Next</button>'),
      paginate([list], { timeout: 1500 }),
    );
    expect(dead).toMatchObject({
      data: { items: ALL.slice(0, 2) },
      warnings: [{ code: 'pagination_stopped' }],
    });
  });

  test('keeps the pages before a failure', async () => {
    const check = {
      type: 'assert',
      selector: 'h1',
      assertionType: 'containsText',
      expectedValue: '/[12]/',
      timeout: 100,
    };
    expect(await runOn(links, paginate([check, list]))).toMatchObject({
      status: 'failed',
      data: { items: ALL.slice(0, 4) },
    });
  });
});

describe('forEachElement', () => {
  test('opens each row, and merges what a shared panel shows', async () => {
    const page = `${['a', 'b', 'c'].map((name) => `<p class="row"><b>${name}</b><button onclick="panel.innerHTML = '<i>${name}!</i>'">Open</button>`).join('')}<div id="panel"></div>`;
    const { data } = await runOn(page, [
      { type: 'extract', name: 'rows', selector: '.row', multiple: true, fields: { name: 'b' } },
      {
        type: 'forEachElement',
        selector: '.row',
        maxIterations: 2,
        elementSteps: [
          { type: 'click', selector: 'button' },
          { type: 'wait', value: '#panel i' },
          { type: 'extract', name: 'panel', selector: '#panel', fields: { detail: 'i' } },
          { type: 'mergeContext', source: 'panel', target: 'rows[{{index}}]' },
        ],
      },
    ]);
    expect(data).toEqual({
      rows: [{ name: 'a', detail: 'a!' }, { name: 'b', detail: 'b!' }, { name: 'c' }],
      panel: { detail: 'b!' },
    });
  });

  test('reaches every element although each round removes one', async () => {
    const { data } = await runOn('<p onclick="this.remove()">x</p>'.repeat(3), [
      { type: 'forEachElement', selector: 'p', elementSteps: [{ type: 'click', selector: 'self' }] },
      { type: 'evaluate', name: 'left', script: 'document.body.innerHTML' },
    ]);
    expect(data.left).toBe('');
  });

  test('follows an element that its own round draws anew', async () => {
    const row = (n) => `<p onclick="this.outerHTML = '<p><b>open ${n}</b></p>'">${n}</p>`;
    const elementSteps = [
      { type: 'click', selector: 'self' },
      { type: 'extract', name: 'one', selector: 'b' },
      { type: 'mergeContext', source: 'one', target: 'all[]' },
    ];
    const { data } = await runOn(row(1) + row(2), [{ type: 'forEachElement', selector: 'p', elementSteps }]);
    expect(data.all).toEqual(['open 1', 'open 2']);
  });

  test("skips a row that fails, with a warning, and never takes another row's value", async () => {
    const loop = (selector) => [
      {
        type: 'forEachElement',
        selector: 'tr',
        elementSteps: [
          { type: 'extract', name: 'price', selector, timeout: 300 },
          { type: 'mergeContext', source: 'price', target: 'prices[]' },
        ],
      },
    ];
    expect(await runOn(SHOP, loop('.price'))).toMatchObject({
      data: { prices: ['EUR 12.50', 'on request'] },
      warnings: [{ code: 'element_skipped', message: expect.stringContaining('element 2') }],
    });
    expect((await runOn(SHOP, loop('.gone'))).status).toBe('failed');
  });
});

test('mergeContext has four strategies, and leaves variables and prototypes alone', async () => {
  const variables = {
    old: { a: 1, b: 1, c: 1, d: [{ x: 1 }], e: [1] },
    fresh: { a: 2, b: 2, c: [2], d: [{ x: 1 }, { x: 2 }], e: 2, f: 2 },
  };
  const mergeStrategy = { b: 'ignore', c: 'append', d: 'union', e: 'union', f: 'ignore' };
  const { data, warnings } = await runOn(
    '<p>Hi',
    [
      { type: 'mergeContext', source: 'fresh', target: 'old', mergeStrategy },
      { type: 'mergeContext', source: 'fresh.d', target: 'made.list' },
      { type: 'mergeContext', source: 'fresh', target: 'made.__proto__' },
      { type: 'mergeContext', source: 'absent', target: 'old' },
    ],
    variables,
  );
  expect(data.old).toEqual({ a: 2, b: 1, c: [1, 2], d: [{ x: 1 }, { x: 2 }], e: [1] });
  expect(data.made.list).toEqual(variables.fresh.d);
  expect([variables.old.a, {}.a, data.made.a]).toEqual([1, undefined, undefined]);
  expect(warnings).toMatchObject([{ code: 'step_skipped' }]);
});
