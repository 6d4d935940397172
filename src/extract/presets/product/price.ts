import { groupBy } from '../../../core/index.js';
import { currencyOf, numbersIn, parseMoney } from '../../values/index.js';
import { type Finding, refineAll } from '../finding.js';
import { MAX_PRICES_WEIGHED } from '../limits.js';
import { shown } from '../page-view.js';
import { isStruck, PRICE_NAME, pricesIn, type ShownPrice } from '../prices.js';
import { best } from '../ranking.js';
import type { Thing } from '../things/index.js';
import { textsOf } from './markup.js';
import type { Scene } from './scene.js';
import type { Sources } from './sources.js';
import { type StateValue, stateValues } from './state.js';

export type Pricing = {
  price?: Finding<number>;
  listPrice?: Finding<number>;
  currency?: Finding;
  /** Whether the page shows the price as a product page does: marked as a price, by the headline. */
  isProminent: boolean;
  /** Whether the prices that follow the headline are those of other products, as in a list. */
  isOfOthers: boolean;
};

type Sighting = ShownPrice & { score: number };
type Claim = { finding: Finding<number>; trust: number };

/** What each source's word is worth, against a shown price's score of up to about 6. */
const TRUST = { chosenOffer: 7, firstOffer: 5, otherOffer: 3, meta: 3.5, state: 2.5 };
const LEAST_SCORE = 2.4;
const LEADING_PRICES = 4;
const PROMINENT_SCORE = 3.8;
/** Two prices within so many characters of text are shown as a pair. */
const PAIR_DISTANCE = 60;

const CURRENT_NAME =
  /\b(?:current|final|sale|special|now|new|our|actual|offer|deal|promo|reduced|main)\b|(?:our|sale|deal|new)price|pricenew/;
const STATE_PRICE =
  /(?:^|\.)(?:(?:current|final|sale|selling|offer|product|unit)?price|prices?\.(?:current|final|sale|value|amount|centamount)(?:\.(?:value|amount|centamount))?)$/;
const FORMER_TYPE = /List|Strikethrough|MSRP|SRP/i;

/** Weighs what the markup, the meta tags and the scripts claim against what the page shows. */
export function pricingOf(sources: Sources): Pricing {
  const { page, scene } = sources;
  const prices = page.boxes.slice(0, 1).flatMap((root) => pricesIn(page, root));
  const sightings = sightingsOf(prices, scene);
  const leading = prices
    .filter(({ box }) => !box.isHidden && box.offset >= (scene.headline?.offset ?? 0))
    .slice(0, LEADING_PRICES);
  const isOfOthers = leading.length === LEADING_PRICES && leading.every(({ box }) => scene.isAside(box));
  const byAmount = groupBy(sightings, ({ amount }) => amount);
  const topOf = (amount: number): Sighting | undefined =>
    best(byAmount.get(amount)?.filter(({ role }) => role === 'current') ?? [], ({ score }) => score);
  const claims = claimsOf(sources, (amount) => byAmount.has(amount));

  const scoreOf = (amount: number): number => {
    const trusts = claims.filter(({ finding }) => finding.value === amount).map(({ trust }) => trust);
    const seen = topOf(amount);
    const isReplaced = !seen && byAmount.get(amount)?.some((former) => pairOf(former, sightings, 'current'));
    return (isReplaced ? 0 : Math.max(0, ...trusts)) + (seen ? Math.max(1, seen.score) : 0);
  };
  const amount = best(new Set([...claims.map(({ finding }) => finding.value), ...byAmount.keys()]), scoreOf);
  if (amount === undefined || scoreOf(amount) < LEAST_SCORE) return { isProminent: false, isOfOthers };

  const seen = topOf(amount);
  const claim = claims.find(({ finding }) => finding.value === amount);
  const former = seen && pairOf(seen, sightings, 'former');
  const stated = refineAll(
    specifiedPrices(sources.markup.offers.slice(0, 1), true),
    (text) => readingsOf(text, sources)[0],
  );
  return {
    price: claim?.finding ?? (seen && shown(amount, seen.box, seen.quote)),
    listPrice: former
      ? shown(former.amount, former.box, former.quote)
      : stated.find(({ value }) => value > amount),
    currency: currencyFor(sources, seen, claim),
    isOfOthers,
    isProminent: seen !== undefined && seen.score >= PROMINENT_SCORE,
  };
}

function sightingsOf(prices: ShownPrice[], scene: Scene): Sighting[] {
  const own = prices
    .filter(({ amount, box }) => amount > 0 && !scene.isAside(box))
    .slice(0, MAX_PRICES_WEIGHED)
    .map((price) => ({ ...price, score: prominenceOf(price, scene) }));
  // Templates keep the class of a former price on one that nothing has replaced.
  const hasCurrent = own.some(({ role, score }) => role === 'current' && score >= LEAST_SCORE);
  const isOnlyNamedSo = ({ role, run }: Sighting): boolean => role === 'former' && !isStruck(run.box);
  return hasCurrent
    ? own
    : own.map((price) =>
        isOnlyNamedSo(price) ? { ...price, role: 'current', score: price.score - 1 } : price,
      );
}

function prominenceOf({ box, run, currency, quote }: ShownPrice, scene: Scene): number {
  const names = run.box.lineage(4).map((around) => around.names);
  const named = names.filter((name) => PRICE_NAME.test(name));
  const isByButton = scene.buttons.some(({ offset }) => offset >= box.offset && offset - box.offset < 400);
  const signs: [unknown, number][] = [
    [named.length > 0, 1.5],
    [named.slice(0, 2).some((name) => CURRENT_NAME.test(name)), 0.5],
    [isByButton, 0.7],
    [quote.length <= 20, 0.5],
    [quote.length > 50, -1],
    [!currency, -0.7],
    [box.isHidden, -2],
    [box.lineage(4).some(({ tag, element }) => tag === 'a' && scene.leadsAway(element.attribs.href)), -2],
  ];
  return signs.reduce((score, [holds, worth]) => score + (holds ? worth : 0), 3 * scene.nearness(box));
}

/** The price beside this one that is the other half of a reduction. */
function pairOf(price: Sighting, sightings: Sighting[], role: 'current' | 'former'): Sighting | undefined {
  if (price.role === role || price.role === 'other') return undefined;
  return sightings.find(
    (other) =>
      other.role === role &&
      !other.box.isHidden &&
      Math.abs(other.run.offset - price.run.offset) <= PAIR_DISTANCE &&
      (role === 'former' ? other.amount > price.amount : other.amount < price.amount),
  );
}

function claimsOf(sources: Sources, isShown: (amount: number) => boolean): Claim[] {
  const { page, markup, state } = sources;
  const pricesOf = (offers: Thing[]): Finding[] =>
    offers.flatMap((offer) => [
      ...offer.texts('price'),
      ...specifiedPrices([offer], false),
      ...offer.texts('lowPrice'),
    ]);
  // A claim in cents, or with a separator that can be read in two ways, is settled by what the page shows.
  const read = (
    findings: Finding[],
    readings = (text: string): number[] => readingsOf(text, sources),
  ): Finding<number>[] =>
    refineAll(
      findings.slice(0, MAX_PRICES_WEIGHED),
      (text) => readings(text).find(isShown) ?? readings(text)[0],
    );
  const trusted = (findings: Finding<number>[], trust: number): Claim[] =>
    findings.map((finding) => ({ finding, trust }));

  const offered = read([...pricesOf(markup.offers), ...textsOf(markup.products, 'price')]);
  const metas = page.metas(
    'product:sale_price:amount',
    'product:price:amount',
    'og:price:amount',
    'product:price',
    'og:price',
  );
  const kept = stateValues(state, STATE_PRICE).slice(0, 3);
  return [
    ...trusted(read(pricesOf(markup.chosen)).slice(0, 1), TRUST.chosenOffer),
    ...trusted(offered.slice(0, 1), TRUST.firstOffer),
    ...trusted(read(metas), TRUST.meta),
    ...trusted(offered.slice(1), TRUST.otherOffer),
    ...kept.flatMap((value) => {
      const readings = (text: string): number[] =>
        isInCents(value, state)
          ? [Number(text) / 100, Number(text)].filter(Boolean)
          : readingsOf(text, sources);
      return trusted(read([value], readings), TRUST.state);
    }),
  ];
}

/** Commerce platforms that count in cents name it so, or keep whole numbers beside a price to compare at. */
function isInCents({ path, value }: StateValue, state: StateValue[]): boolean {
  return (
    /^\d{3,}$/.test(value) &&
    (path.endsWith('centamount') || state.some((other) => /compareatprice|pricevaries/.test(other.path)))
  );
}

function specifiedPrices(offers: Thing[], isFormer: boolean): Finding[] {
  const specifications = offers.flatMap((offer) => offer.things('priceSpecification'));
  return textsOf(
    specifications.filter((one) => FORMER_TYPE.test(one.texts('priceType')[0]?.value ?? '') === isFormer),
    'price',
  );
}

/** The amounts that a claim can mean, the likeliest first. */
function readingsOf(text: string, { page }: Sources): number[] {
  const written = numbersIn(text)[0]?.readings ?? [];
  const plain = /^\d+(?:\.\d+)?$/.test(text) ? Number(text) : parseMoney(text, page.language).value?.amount;
  const cents = /^\d{3,}$/.test(text) ? Number(text) / 100 : undefined;
  return [plain, ...written, cents].filter((amount): amount is number => amount !== undefined && amount > 0);
}

function currencyFor({ page, markup, state }: Sources, seen?: Sighting, claim?: Claim): Finding | undefined {
  const offers = markup.offers.flatMap((offer) => [offer, ...offer.things('priceSpecification')]);
  const codes = (findings: Finding[]): Finding[] =>
    refineAll(findings, (text) => currencyOf(text.length === 3 ? text.toUpperCase() : text, page.language));
  const [stated] = codes([
    ...textsOf([...offers, ...markup.products], 'priceCurrency', 'currency'),
    ...page.metas('product:price:currency', 'og:price:currency'),
    ...stateValues(state, /currency(?:code)?$/),
  ]);
  const visible = seen?.currency ? shown(seen.currency, seen.box, seen.quote) : undefined;
  // A price that only the page shows may have been converted, unless its sign is one that many currencies share.
  const isConverted = !claim && visible && !/[$¥]|kr/.test(visible.quote ?? '');
  const [written] = claim?.finding.quote
    ? refineAll([claim.finding], () => parseMoney(claim.finding.quote ?? '', page.language).value?.currency)
    : [];
  return (isConverted ? visible : stated) ?? visible ?? written;
}
