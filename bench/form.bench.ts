// A three-page form of twenty fields: Gannet beside a plain Playwright script, in the same browser program.
// npm run build && npm run bench -- form [ROUNDS]
import { deepStrictEqual } from 'node:assert';
import { type Browser, chromium, type Page } from 'playwright-core';
import { Gannet } from '../dist/index.js';
import { findBrowsers } from '../src/browser/launch/locate.js';
import { startSite } from '../test/support/site.js';

const TARGET = 1.3;
const rounds = Number(process.argv[2] ?? 15);

const KINDS = {
  text: { html: '<input name="NAME">', value: 'Ada Lovelace' },
  textarea: { html: '<textarea name="NAME"></textarea>', value: 'A longer note' },
  date: { html: '<input type="date" name="NAME">', value: '1985-06-15' },
  dropdown: { html: '<select name="NAME"><option>Street<option>Garage</select>', value: 'Garage' },
  checkbox: { html: '<input type="checkbox" name="NAME">', value: true },
  radio: { html: '<input type="radio" name="NAME">', value: true },
};

const LAYOUT: (keyof typeof KINDS)[][] = [
  ['text', 'text', 'text', 'text', 'date', 'dropdown', 'radio'],
  ['text', 'text', 'text', 'text', 'dropdown', 'dropdown', 'checkbox'],
  ['text', 'text', 'text', 'date', 'textarea', 'checkbox'],
];

const pages = LAYOUT.map((types, page) =>
  types.map((type, index) => ({
    type,
    name: `f${page}_${index}`,
    selector: `[name=f${page}_${index}]`,
    ...KINDS[type],
  })),
);

const site = await startSite({
  ...Object.fromEntries(
    pages.map((fields, page) => {
      const controls = fields.map(({ html, name }) => `<p>${html.replace('NAME', name)}`).join('');
      return [
        `/${page}`,
        `<form id="page${page}" method="post" action="/${page + 1}">${controls}<button>Next</button></form>`,
      ];
    }),
  ),
  [`/${pages.length}`]: '<p id="price">42.50</p>',
});

const instructions = {
  url: site.url('/0'),
  steps: pages.map((fields, page) => ({
    name: `page ${page}`,
    wait_for: `#page${page}`,
    fields: fields.map(({ type, name, selector }) => ({ type, selector, data_key: name })),
    next_action: { type: 'click', selector: 'button' },
  })),
  final_page: { wait_for: '#price' },
  data_extraction: { fields: { price: { selector: '#price' } } },
};
const data = Object.fromEntries(pages.flat().map(({ name, value }) => [name, value]));

function enter(page: Page, { type, selector, value }: (typeof pages)[number][number]) {
  if (type === 'dropdown') return page.selectOption(selector, { label: String(value) });
  return value === true ? page.check(selector) : page.fill(selector, String(value));
}

async function script(browser: Browser) {
  const page = await browser.newPage();
  await page.goto(instructions.url);
  for (const fields of pages) {
    for (const field of fields) await enter(page, field);
    await page.click('button');
  }
  const price = await page.textContent('#price');
  await page.close();
  return { price };
}

const launch = () => chromium.launch({ executablePath: findBrowsers()[0]?.location });

async function using<T extends { close(): Promise<void> }>(tool: T, work: (tool: T) => Promise<unknown>) {
  return work(tool).finally(() => tool.close());
}

const run = async (gannet: Gannet) => (await gannet.run(instructions, data)).data;

/** Takes turns, and checks that the server got the same from both. */
async function compare(title: string, contenders: (() => Promise<unknown>)[]) {
  const times = contenders.map((): number[] => []);
  let expected: string[] | undefined;
  for (let round = 0; round <= rounds; round++) {
    for (const [index, contender] of contenders.entries()) {
      site.requests.length = 0;
      const startedAt = performance.now();
      deepStrictEqual(await contender(), { price: '42.50' });
      if (round > 0) times[index]?.push(performance.now() - startedAt);
      const sent = site.requests.filter(({ method }) => method === 'POST').map(({ body }) => String(body));
      expected ??= sent;
      deepStrictEqual(sent, expected);
    }
  }
  const [plain = 0, ours = 0] = times.map((all) => all.sort((a, b) => a - b)[all.length >> 1]);
  const figures = `Playwright ${plain.toFixed(0)} ms, Gannet ${ours.toFixed(0)} ms`;
  console.log(
    `${title}: ${figures}, ${(ours / plain).toFixed(2)} times (target ${TARGET}; median of ${rounds})`,
  );
}

const [browser, gannet] = [await launch(), new Gannet()];
await compare('In a running browser', [() => script(browser), () => run(gannet)]);
await Promise.all([browser.close(), gannet.close()]);
await compare("With the browser's start", [
  async () => using(await launch(), script),
  () => using(new Gannet(), run),
]);
await site.close();
