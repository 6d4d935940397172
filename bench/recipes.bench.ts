// npm run bench -- recipes shops|redesigns [SHOPS] [FIRST_SEED]
// npm run bench -- recipes manuals [DOC_FOLDER] [DRAWS]
// Learns each template from three pages and scores the others. FAULTS=1 shows a fault of each field.
import { HtmlDocument } from '../src/content/index.js';
import { extract } from '../src/extract/index.js';
import type { Recipe } from '../src/extract/schema.js';
import { seeded } from '../test/fixtures/shops/random.js';
import { REDESIGNS } from '../test/fixtures/shops/redesigns.js';
import { learnFrom, score } from '../test/fixtures/shops/score.js';
import { listingShop, productShop, type ShopPage } from '../test/fixtures/shops/shop.js';
import { MANUALS, pagesOf } from './recipes/manuals.js';

type Case = { name: string; recipe: Recipe; pages: ShopPage[] };

const ERAS = ['tables', 'modern'] as const;
const range = (from: number, count: number) => Array.from({ length: count }, (_, index) => from + index);

function report(title: string, cases: Case[]) {
  const total = { values: 0, faults: 0, wrong: 0, unwarned: 0, drifted: 0, pages: 0 };
  for (const { name, recipe, pages } of cases) {
    const { values, faults, wrong, drifted } = score(recipe, pages);
    total.values += values;
    total.faults += faults.length;
    total.wrong += wrong.length;
    total.unwarned += faults.filter(({ isWarned }) => !isWarned).length;
    total.drifted += drifted;
    total.pages += pages.length;
    if (!process.env.FAULTS) continue;
    for (const [field, fault] of new Map(faults.map((one) => [one.field, one]))) {
      const count = faults.filter((one) => one.field === field).length;
      const { rules } = recipe.fields[field] as { rules?: unknown };
      console.log(
        `  ${name}, ${count} times: ${JSON.stringify(fault).slice(0, 250)}\n    ${JSON.stringify(rules)}`,
      );
    }
  }
  const share = (100 * (1 - total.faults / total.values)).toFixed(2);
  console.log(
    `${title}: ${share}% of ${total.values} values right; ${total.wrong} wrong and ${total.faults - total.wrong} missing, ` +
      `${total.unwarned} of them with no drift warning; drift on ${total.drifted} of ${total.pages} pages`,
  );
}

function shopCases(
  make: typeof productShop,
  era: (typeof ERAS)[number],
  seeds: number[],
  count: number,
): Case[] {
  return seeds.map((seed) => {
    const shop = make(era, seed);
    const recipe = learnFrom(range(0, 3).map((page) => shop(page, true)));
    return { name: `${era} ${seed}`, recipe, pages: range(3, count).map((page) => shop(page)) };
  });
}

function shops(count = '26', first = '0') {
  const seeds = range(Number(first), Number(count));
  for (const era of ERAS) {
    report(`Products, ${era}`, shopCases(productShop, era, seeds, 30));
    report(`Lists, ${era}`, shopCases(listingShop, era, seeds, 10));
  }
}

function redesigns(count = '13', first = '0') {
  const cases = ERAS.flatMap((era) => shopCases(productShop, era, range(Number(first), Number(count)), 4));
  for (const [title, redesign] of Object.entries(REDESIGNS)) {
    const changed = (pages: ShopPage[]) => pages.map((page) => ({ ...page, html: redesign(page.html) }));
    report(
      title,
      cases.map((one) => ({ ...one, pages: changed(one.pages) })),
    );
  }
}

/** The CPU time of replaying on a parsed page, over that of parsing it. */
function replayCost({ recipe, pages }: Case) {
  const timed = <T>(work: () => T): [T, number] => {
    const before = process.cpuUsage();
    const result = work();
    const { user, system } = process.cpuUsage(before);
    return [result, user + system];
  };
  let [parsing, replaying] = [0, 0];
  for (const { html, url } of [...pages, ...pages]) {
    const document = new HtmlDocument(html, url);
    parsing += timed(() => document.browserRoot)[1];
    replaying += timed(() => extract(document, { recipe }))[1];
  }
  return (parsing + replaying) / parsing;
}

function manuals(folder = '/usr/share/doc', draws = '3') {
  for (const manual of MANUALS) {
    const all = pagesOf(manual, folder);
    const cases = range(0, Number(draws)).map((draw) => {
      const pages = seeded(draw).shuffle(all);
      return { name: `draw ${draw}`, recipe: learnFrom(pages.slice(0, 3)), pages: pages.slice(3) };
    });
    report(manual.name, cases);
    console.log(`  parsing and replaying cost ${replayCost(cases[0] as Case).toFixed(2)} times the parse`);
  }
}

const [part = '', ...rest] = process.argv.slice(2);
const run = { shops, redesigns, manuals }[part];
if (run) run(...rest);
else {
  console.error(
    'Usage: npm run bench -- recipes shops|redesigns [SHOPS] [FIRST_SEED], or manuals [DOC_FOLDER] [DRAWS]',
  );
  process.exitCode = 2;
}
