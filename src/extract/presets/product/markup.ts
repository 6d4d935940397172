import type { Finding } from '../finding.js';
import { best } from '../ranking.js';
import { type Thing, thingsOf } from '../things/index.js';
import { agreement } from '../words.js';
import type { Scene } from './scene.js';

/** What a page's schema.org markup says of the page's own product. */
export type Markup = {
  /** Its descriptions: a page often has several, in different syntaxes. The chosen variant comes first. */
  products: Thing[];
  /** The offer that the address chooses comes first, then those in stock. */
  offers: Thing[];
  /** The variant or offer that the page's address chooses among several. */
  chosen: Thing[];
  /** That of the first offer comes first. */
  variants: Thing[];
};

const PRODUCT =
  /^(?:Product|ProductGroup|ProductModel|IndividualProduct|SomeProducts|Vehicle|Car|Motorcycle)$/i;
const SOLD = /^(?:Book|\w+Application|VideoGame|Movie|MusicAlbum|\w*Event|Course)$/;
const OF_ANOTHER =
  /^(?:isrelatedto|issimilarto|isaccessoryorsparepartfor|isconsumablefor|itemlistelement|item|hasvariant|itemoffered)$/;
const LEAST_AGREEMENT = 0.45;
const SAME_NAME = 0.85;

export function markupOf(scene: Scene): Markup {
  const things = thingsOf(scene.page);
  const subjects = subjectsAmong(things, scene);
  const variants = subjects.flatMap((product) => product.things('hasVariant', 'model'));
  if (subjects.length > 2) variants.push(...subjects);
  const isChosen = choiceTest(scene);
  const chosenVariants = variants.filter((variant) => [variant, ...offersOf(variant)].some(isChosen));
  const products = [...new Set([...chosenVariants, ...subjects])];

  const isLoose = (thing: Thing): boolean =>
    thing.is(/Offer$/) && thing.owners.every(({ thing: owner }) => owner.is(/Page$/));
  const own = [...products, ...variants].flatMap(offersOf);
  const loose = things.filter((thing) => isLoose(thing) && !isAside(thing, scene));
  const offers = [...new Set(own.length > 0 || loose.length > 2 ? own : loose)];
  const chosen = [...chosenVariants, ...chosenVariants.flatMap(offersOf), ...offers.filter(isChosen)];
  const isChosenOffer = new Set(chosen);
  const rankOf = (offer: Thing): number =>
    isChosenOffer.has(offer) ? 0 : /out|discont/i.test(offer.texts('availability')[0]?.value ?? '') ? 2 : 1;
  offers.sort((a, b) => rankOf(a) - rankOf(b));
  const isOffered = (variant: Thing): number =>
    Number(offersOf(variant).some((offer) => offer === offers[0]));
  return { products, offers, chosen, variants: variants.sort((a, b) => isOffered(b) - isOffered(a)) };
}

export function textsOf(things: readonly Thing[], ...properties: string[]): Finding[] {
  return things.flatMap((thing) => thing.texts(...properties));
}

function subjectsAmong(things: Thing[], scene: Scene): Thing[] {
  const nameOf = (thing: Thing): string => thing.texts('name')[0]?.value ?? '';
  const candidates = things.filter(
    (thing) =>
      (thing.is(PRODUCT) ||
        (thing.is(SOLD) && thing.things('offers').length > 0 && scene.buttons.length > 0)) &&
      !thing.owners.some(({ property, thing: owner }) => OF_ANOTHER.test(property) && !isOnlyOffer(owner)) &&
      !isAside(thing, scene),
  );
  const fitOf = (thing: Thing): number => {
    const url = thing.texts('url')[0]?.value;
    const scope = scene.page.boxOf(thing.element);
    const holdsHeadline = scene.headline && scope?.holds(scene.headline);
    const place = url === undefined ? 0 : scene.leadsAway(url) ? -0.2 : 0.3;
    return scene.agreement(nameOf(thing)) + place + (holdsHeadline ? 0.5 : 0);
  };
  const subject = best(candidates, fitOf);
  if (!subject) return [];
  const isSame = (thing: Thing): boolean =>
    thing === subject ||
    (nameOf(thing) ? agreement(nameOf(thing), nameOf(subject)) >= SAME_NAME : fitOf(thing) > 0) ||
    (candidates.length <= 2 && fitOf(thing) >= LEAST_AGREEMENT);
  const same = candidates.filter(isSame);
  const isSure = fitOf(subject) >= LEAST_AGREEMENT;
  return isSure || (same.length === candidates.length && fitOf(subject) >= 0 && scene.buttons.length > 0)
    ? same
    : [];
}

function isOnlyOffer(thing: Thing): boolean {
  return thing.is(/^Offer$/) && thing.owners.length === 0;
}

function isAside({ element }: Thing, scene: Scene): boolean {
  const box = scene.page.boxOf(element);
  return element.name !== 'script' && box !== undefined && scene.isAside(box);
}

function offersOf(product: Thing): Thing[] {
  const offers = [
    ...product.things('offers', 'offer', 'offerDetails'),
    ...product.owners.map(({ thing }) => thing).filter(isOnlyOffer),
  ];
  return offers.flatMap((offer) => [offer, ...offer.things('offers')]);
}

/** Whether a value in the page's query, as in `?variant=12`, is a thing's code or stands in its address too. */
function choiceTest({ page }: Scene): (thing: Thing) => boolean {
  const own = URL.parse(page.document.url ?? '')?.searchParams ?? new URLSearchParams();
  const values = new Set(own.values());
  return (thing) => {
    const query = [...(URL.parse(page.resolve(thing.texts('url')[0]?.value) ?? '')?.searchParams ?? [])];
    const isAddressed = query.length > 0 && query.every(([name, value]) => own.get(name) === value);
    return isAddressed || thing.texts('sku').some(({ value }) => values.has(value));
  };
}
