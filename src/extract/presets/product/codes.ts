import { rawTextOf } from '../../../content/index.js';
import { groupBy, sum } from '../../../core/index.js';
import { distinct, type Finding, refineAll } from '../finding.js';
import { attributeFinding, shown } from '../page-view.js';
import { best } from '../ranking.js';
import { bare } from '../words.js';
import { textsOf } from './markup.js';
import { labelled, type Sources } from './sources.js';
import { stateValues } from './state.js';
import { CODE_LABEL, GTIN_LABEL, MPN_LABEL, SKU_LABEL } from './vocabulary.js';

/** What each source's word is worth. A code gains from every source that gives it. */
const TRUST = {
  chosen: 7,
  label: 5.5,
  markup: 5,
  family: 4,
  variant: 2.5,
  named: 2.5,
  id: 2.5,
  state: 2,
  hint: 1.5,
  address: 2,
};
const LEAST_TRUST = 2;
const SHORTEST_IN_ADDRESS = 5;
const LONGEST_CODE = 40;

const CODE = /^#?([a-z\d](?:[\w./+-]*[a-z\d])?(?: \d+(?![^\s]))*)(?![^\s,;|).])/i;
const SKU_NAME = /\b(?:sku|(?:product|prod|item|article) (?:code|number|ref|reference|id))\b/;
const KEPT_ID =
  /(?:sku|(?:product|prod|item|article|listing|ad)_?(?:id|code|number))["']? ?[:=] ?["']?([\w-]{5,30})/gi;
const SKU_FIELD = /^(?:data-)?(?:product[-_]?)?sku$/i;
const ID_FIELD = /^(?:data-)?(?:product|item|article|ad)[-_]?(?:id|code|number|no)$/i;

/** The shop's own code for the product. What it shows to its customers wins over what it tells machines. */
export function skuOf(sources: Sources): Finding | undefined {
  const { page, markup, state } = sources;
  const address = bare(page.document.url?.replace(/^.*?\/\/[^/]*/, '') ?? '');
  const path = bare(URL.parse(page.document.url ?? '')?.pathname ?? '');
  const isAddressed = (code: string): boolean =>
    bare(code).length >= SHORTEST_IN_ADDRESS && /\d/.test(code) && address.includes(bare(code));
  const stated = (findings: Finding[]): Finding[] =>
    distinct(
      refineAll(findings, (text) =>
        text.length <= LONGEST_CODE && !/^(?:0|null|none|undefined|n\/a)$/i.test(text)
          ? text.replace(/^sku: ?/i, '')
          : null,
      ),
    );
  const own = stated(
    textsOf(
      markup.products.filter((product) => !markup.variants.includes(product)),
      'sku',
    ),
  );
  const ofVariants = stated(textsOf([...markup.offers, ...markup.variants], 'sku'));
  const chosen = stated(textsOf(markup.chosen, 'sku'));
  const fields = fieldsOf(sources);

  const sourcesByTrust: [Finding[], number][] = [
    [refineAll(labelled(sources, SKU_LABEL), codeIn), TRUST.label],
    [chosen.length === 1 ? chosen : [], TRUST.chosen],
    [own.length > 0 || ofVariants.length > 1 ? own : ofVariants, TRUST.markup],
    [
      [
        ...familyOf(ofVariants, (code) => isAddressed(code) && path.includes(bare(code))),
        ...stated(textsOf(markup.products, 'productGroupID')).filter(({ value }) => isAddressed(value)),
      ],
      TRUST.family,
    ],
    [own.length === 0 && ofVariants.length > 1 ? ofVariants : [], TRUST.variant],
    [namedCodes(sources), TRUST.named],
    [refineAll(labelled(sources, CODE_LABEL), codeIn), TRUST.named],
    [
      stated([
        ...textsOf(markup.products, 'productID'),
        ...page.metas('product:retailer_item_id', 'product:sku', 'product:retailer_part_no'),
      ]),
      TRUST.id,
    ],
    [stated(stateValues(state, /(?:^|\.)(?:product)?sku(?:code)?$/)), TRUST.state],
    [stated(fields.filter(({ name }) => SKU_FIELD.test(name))), TRUST.state],
    [stated(textsOf(markup.products, 'mpn')), TRUST.hint],
    [[...shownCodes(sources), ...fields].filter(({ value }) => isAddressed(value)), TRUST.hint],
  ];
  const votes = sourcesByTrust.flatMap(([findings, trust]) => {
    const finding = findings.find(({ value }) => isAddressed(value)) ?? findings[0];
    return finding ? { finding, trust } : [];
  });
  const trustOf = (same: typeof votes): number => {
    const most = Math.max(...same.map(({ trust }) => trust));
    const seconded = Math.min(0.4, (sum(same, ({ trust }) => trust) - most) / 5);
    return (
      most +
      seconded +
      (same.some(({ finding }) => isAddressed(finding.value)) && most < TRUST.markup ? TRUST.address : 0)
    );
  };
  const winner = best(groupBy(votes, ({ finding }) => bare(finding.value)).values(), trustOf);
  if (!winner || trustOf(winner) < LEAST_TRUST) return keptId(sources, isAddressed);
  const spelled = winner.find(
    ({ finding }) => finding.source === 'selector' && finding.value !== winner[0]?.finding.value,
  );
  return (winner[0]?.trust === TRUST.label ? winner[0] : (spelled ?? winner[0]))?.finding;
}

/** A listing with no SKU is known by the id in its address, if the page's scripts call that a product's id. */
function keptId({ page }: Sources, isAddressed: (code: string) => boolean): Finding | undefined {
  for (const node of page.scripts) {
    for (const [quote, value = ''] of rawTextOf(node).matchAll(KEPT_ID)) {
      if (isAddressed(value)) return { value, source: 'markup', node, quote };
    }
  }
  return undefined;
}

/** A barcode number whose check digit is right. */
export function gtinOf(sources: Sources): Finding | undefined {
  const { page, markup, state } = sources;
  const things = [...markup.chosen, ...markup.products, ...markup.offers, ...markup.variants];
  const candidates = [
    ...textsOf(things, 'gtin13', 'gtin', 'gtin12', 'gtin14', 'gtin8', 'ean', 'isbn'),
    ...page.metas(
      'product:ean',
      'product:upc',
      'product:gtin',
      'og:upc',
      'og:ean',
      'product:isbn',
      'book:isbn',
    ),
    ...labelled(sources, GTIN_LABEL),
    ...stateValues(state, /(?:^|\.)(?:gtin\d*|ean\d*|upc|barcode)$/),
  ];
  return refineAll(candidates, (text) => {
    const digits = /^\d+/.exec(text.replace(/(?<=\d)-(?=\d)/g, ''))?.[0] ?? '';
    const checksum = sum(
      [...[...digits].reverse().entries()],
      ([at, digit]) => Number(digit) * (at % 2 ? 3 : 1),
    );
    return /^(?:\d{8}|\d{12,14})$/.test(digits) && checksum > 0 && checksum % 10 === 0 ? digits : null;
  })[0];
}

export function mpnOf(sources: Sources): Finding | undefined {
  const { markup } = sources;
  return (
    textsOf([...markup.chosen, ...markup.products], 'mpn')[0] ??
    refineAll(labelled(sources, MPN_LABEL), codeIn)[0]
  );
}

function codeIn(text: string): string | undefined {
  const code = CODE.exec(text)?.[1];
  const isCode =
    code &&
    code.length >= 3 &&
    code.length <= LONGEST_CODE &&
    (/\d/.test(code) || /^[A-Z]+(?:[-_][A-Z]+)+$/.test(code));
  return isCode ? code : undefined;
}

/** The start that all variants' codes share, where the address shows it to be the product's code. */
function familyOf(variants: Finding[], isAddressed: (code: string) => boolean): Finding[] {
  if (variants.length < 2) return [];
  return refineAll(variants.slice(0, 1), (first) => {
    for (let length = first.length - 1; length >= SHORTEST_IN_ADDRESS; length--) {
      const start = first.slice(0, length).replace(/[\W_]+$/, '');
      if (variants.every(({ value }) => value.startsWith(start)) && isAddressed(start)) return start;
    }
    return null;
  });
}

/** Codes in elements that are named for them, such as `<span class="sku">`. */
function namedCodes({ page, scene }: Sources): Finding[] {
  const boxes = page.boxes.filter(
    (box) => box.length > 0 && box.length <= LONGEST_CODE && SKU_NAME.test(box.names) && !scene.isAside(box),
  );
  return refineAll(
    boxes.map((box) => shown(page.textOf(box), box)),
    (text) => codeIn(text.replace(/^[^:\d]*: ?/, '')),
  );
}

/** Whatever looks like a code in the short texts by the headline. */
function shownCodes({ page, scene }: Sources): Finding[] {
  return page.runs
    .filter(
      ({ text, box }) =>
        text.length <= LONGEST_CODE && /\d{3}/.test(text) && scene.nearness(box) > 0.5 && !scene.isAside(box),
    )
    .filter(({ box }) => box !== scene.headline)
    .flatMap(({ text, box }) => refineAll([shown(text.split(' ').at(-1) ?? '', box, text)], codeIn));
}

/** Form fields and data attributes that name the product to the shop's own code. */
function fieldsOf({ page, scene }: Sources): (Finding & { name: string })[] {
  const isWanted = (name: string): boolean => SKU_FIELD.test(name) || ID_FIELD.test(name);
  return page.boxes.flatMap((box) => {
    const { element } = box;
    const name =
      box.tag === 'input' && isWanted(element.attribs.name ?? '')
        ? element.attribs.name
        : Object.keys(element.attribs).find(isWanted);
    if (!name || scene.isAside(box)) return [];
    return { ...attributeFinding(element, name in element.attribs ? name : 'value', 'markup'), name };
  });
}
