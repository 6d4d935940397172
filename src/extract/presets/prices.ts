import { currencyMarkAt, currencyOf, numbersIn, valueOfNumber } from '../values/index.js';
import type { Box, PageView, Run } from './page-view.js';
import { anyOf, wordPattern } from './words.js';

/** An amount of money that a page shows. */
export type ShownPrice = {
  amount: number;
  currency: string | null;
  /** The box that holds all of it. */
  box: Box;
  /** The run in which its digits start. */
  run: Run;
  quote: string;
  /** `former` is struck out or recommended; `other` is a saving, a fee, a threshold, an instalment or a unit price. */
  role: 'current' | 'former' | 'other';
};

type Amount = Pick<ShownPrice, 'amount' | 'currency'> & { before: string; after: string };

const LONGEST_SPLIT_PRICE = 24;
const LONGEST_LINE = 160;

/** Names and words further out than a box of this length describe more than one price. */
const LONGEST_PRICE_BOX = 60;

export const PRICE_NAME =
  /price|preis|prix|precio|prezzo|preco|prijs|\b(?:pris|cena|fiyat|pret|hinta|cost)\b/;
const FORMER_NAME =
  /\b(?:old|was|strike\w*|strikeout|crossed|line through|compare|before|previous|rrp|msrp|uvp|barred?|list price|(?:old|was|list)price|price(?:old|was)|original)\b/;
const OTHER_NAME =
  /\b(?:shipping|delivery|sav(?:e|ings?)|instal+ments?|monthly|financ\w+|per unit|unit price|price unit|base unit|klarna|afterpay|affirm|subtotal|deposit|ex(?:cl)? (?:vat|tax)|excluding tax|ecotax|points)\b/;

const FORMER_BEFORE = new RegExp(
  `${
    wordPattern(`was, rrp, msrp, srp, list price, list, old price, original price, originally, compare at, compare to, m\\.r\\.p, mrp
  retail price, previous price, previously, uvp, statt, vorher, bisher, au lieu de, prix conseillé, ancien prix, antes, pvpr
  precio anterior, anziché, listino, adviesprijs, ord\\. pris, førpris, prp, pret vechi, старая цена, 原价, 原價, 定価`)
      .source
  }[\\s:.*]*$`,
  'i',
);
const OTHER_BEFORE = new RegExp(
  `(?:${
    wordPattern(`save, saving, savings, save up to, over, above, under, orders of, spend, shipping, delivery, postage, payments of
  instal+ments of, extra, coupon, ex\\.? (?:vat|tax), excl\\.? (?:vat|tax|btw), without (?:vat|tax), ohne mwst, netto, sin iva, sem iva, bez dph, bez pdv, brez ddv
  sparen, sie sparen, ersparnis, versand, versandkosten, zzgl, économisez, économie, dès, dont
  livraison, frais de port, ahorra, ahorras, ahorro, envío, superiores a, cuotas de, risparmi, risparmia, sconto, spedizione
  frete, portes, economize, poupa, bespaar, verzendkosten, boven, spara, frakt, dostawa, oszczędzasz, powyżej, doprava
  ušetříte, economisesti, доставка, скидка, экономия, 送料, 运费, 運費, 满, 滿`).source
  }|\\d ?x(?: de)?|^[+−-])[\\s:]*$`,
  'i',
);
const OTHER_AFTER = new RegExp(
  `^\\+?\\s*(?:(?:/|per |pro |par |por |al |a )\\s*(?:\\d+ ?)?${anyOf(`mo, month, monat, mois, mes, mese, mês, maand, mnd, week, kg, g, l, ml, oz
  fl\\.? oz, ounce, count, lb, litre, liter, 100`)}|${anyOf(`off, shipping, delivery, postage, or more, and up, discount, cashback, rabatt, versand, mtl, gespart
  de réduction, de remise, d['’]achats?, de descuento, de desconto, di sconto, korting, bestellwert, 以上`)})(?![a-z])`,
  'i',
);
const SPLIT_CENTS = /^(\D*)(\d{1,3}(?:[., ]\d{3})*|\d+)( ?€ ?| )(\d\d)([^\d%]*)$/;
const FREE_DELIVERY =
  /free (?:\w+ ){0,2}(?:shipping|delivery)|versandkostenfrei|kostenlose[rs]? (?:versand|lieferung)|livraison (?:gratuite|offerte)|(?:envío|frete|portes) gr[aá]t|spedizione gratuita|gratis (?:verzending|versand|frakt)|darmowa dostawa/i;

/** The prices within a box, in order. */
export function pricesIn(page: PageView, box: Box): ShownPrice[] {
  const prices: ShownPrice[] = [];
  for (let index = box.start; index < box.end; index++) {
    const run = page.runs[index];
    if (!run || run.text.length > LONGEST_LINE || !/[\d٠-٩۰-۹０-９]/.test(run.text)) continue;
    const found = pricesAt(page, run);
    prices.push(
      ...found.map((price) => (isEcho(price, prices.at(-1)) ? { ...price, role: 'former' as const } : price)),
    );
    const holder = found[0]?.box;
    if (holder && found[0]?.quote !== run.text) index = holder.end - 1;
  }
  return prices;
}

/** A former price is often written twice, to be heard and to be seen, and only the first has the label. */
function isEcho({ amount, run }: ShownPrice, last: ShownPrice | undefined): boolean {
  return (
    last?.role === 'former' &&
    last.amount === amount &&
    (last.box.parent ?? last.box).holds(run.box) &&
    FORMER_BEFORE.test(last.quote.replace(/(?:[A-Z]{3}|\W)*\d.*/, ''))
  );
}

function pricesAt(page: PageView, run: Run): ShownPrice[] {
  const split = splitPriceAt(page, run);
  const box = split?.box ?? run.box;
  const quote = split ? page.textOf(box) : run.text;
  const around = wordsAround(page, split?.box ?? { start: run.index, end: run.index + 1 }, box);
  return (split ? [split.amount] : amountsAt(page, run)).map(({ before, after, ...money }) => {
    const role = roleOf(run.box, before.trim() || around.before, after.trim() || around.after);
    return { ...money, box, run, quote, role: FREE_DELIVERY.test(before) ? 'other' : role };
  });
}

/** A price whose sign or cents have elements of their own, as in `<b>$</b>12<sup>99</sup>`. */
function splitPriceAt(page: PageView, run: Run): { box: Box; amount: Amount } | undefined {
  let found: { box: Box; amount: Amount } | undefined;
  for (const box of run.box.lineage(4)) {
    if (box.length > LONGEST_SPLIT_PRICE || box.tag === 'tr') break;
    if (box.end - box.start < 2) continue;
    const text = joinCents(page.textOf(box));
    const [amount] = numbersIn(text).length === 1 ? amountsIn(text, page.language, isNamedPrice(box)) : [];
    if (!amount) continue;
    if (!found || found.amount.amount !== amount.amount || !found.amount.currency) found = { box, amount };
  }
  return found;
}

/** Makes one number of `12 , 99`, `12 99` and `12€99`. */
function joinCents(text: string): string {
  const mended = text.replace(/(\d) ?([.,]) ?(\d\d)(?!\d)/, '$1$2$3');
  const [, lead, whole, divider = '', cents, rest] = SPLIT_CENTS.exec(mended) ?? [];
  const isTwoPrices = divider.includes('€') && `${lead}${rest}`.includes('€');
  return whole && !isTwoPrices
    ? `${lead}${whole.replace(/\D/g, '')}.${cents}${divider}${rest?.trim()}`
    : mended;
}

function amountsAt(page: PageView, { text, box }: Run): Amount[] {
  return amountsIn(/^\d+€\d\d$/.test(text) ? joinCents(text) : text, page.language, isNamedPrice(box));
}

/** A number with no currency counts only where it stands alone in an element named as a price. */
function amountsIn(text: string, language: string | undefined, mayBeBare: boolean): Amount[] {
  return numbersIn(text).flatMap((number) => {
    const mark = currencyMarkAt(text, number);
    const [before, after] = [text.slice(0, number.start), text.slice(number.end)];
    const isBare = mayBeBare && /^(?:[.,]-+|:-)?$/.test(before + after);
    if ((!mark && !isBare) || /^\s?%/.test(after)) return [];
    const amount = valueOfNumber(number, language, mark) ?? number.readings[0] ?? 0;
    const without = (words: string): string => (mark ? words.replace(mark, '') : words);
    const currency = mark ? currencyOf(mark, language) : null;
    return amount < 0 ? [] : { amount, currency, before: without(before), after: without(after) };
  });
}

function isNamedPrice(box: Box): boolean {
  return box.lineage(2).some(({ names, length }) => length <= LONGEST_SPLIT_PRICE && PRICE_NAME.test(names));
}

/** The neighbouring runs, where they share a small box with the price and so may label it. */
function wordsAround(
  page: PageView,
  { start, end }: Pick<Box, 'start' | 'end'>,
  holder: Box,
): { before: string; after: string } {
  const line = holder.lineage(4).find((box) => box.end - box.start > end - start);
  const within = (index: number): string => {
    const isNear = line && line.length <= LONGEST_PRICE_BOX && index >= line.start && index < line.end;
    return (isNear && page.runs[index]?.text) || '';
  };
  // "Shipping" on a line after a price starts a new thought, unlike "shipping".
  return { before: within(start - 1), after: within(end).replace(/^[A-Z][a-z].*/, '') };
}

function boxesAround(box: Box): Box[] {
  return box.lineage(5).filter(({ length }, level) => level === 0 || length <= LONGEST_PRICE_BOX);
}

export function isStruck(box: Box): boolean {
  return boxesAround(box).some(
    ({ tag, element: { attribs } }) =>
      /^(?:del|s|strike)$/.test(tag) ||
      attribs.style?.includes('line-through') ||
      Object.entries(attribs).some(([name, value]) => name.includes('strike') && value !== 'false'),
  );
}

function roleOf(box: Box, before: string, after: string): ShownPrice['role'] {
  const own = boxesAround(box).filter(({ length }) => length < 2 * box.length || length <= box.length + 4);
  if (isStruck(box) || FORMER_BEFORE.test(before) || own.some(({ names }) => FORMER_NAME.test(names)))
    return 'former';
  const isOther =
    OTHER_BEFORE.test(before) || OTHER_AFTER.test(after) || own.some(({ names }) => OTHER_NAME.test(names));
  return isOther ? 'other' : 'current';
}
