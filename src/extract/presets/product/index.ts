import { HtmlDocument, textOf } from '../../../content/index.js';
import type { Evidence, Extraction } from '../../evidence.js';
import { parseNumber } from '../../values/index.js';
import {
  distinct,
  type Finding,
  type Findings,
  nothingFound,
  refine,
  refineAll,
  report,
} from '../finding.js';
import { MAX_IMAGES } from '../limits.js';
import { type PageView, shown } from '../page-view.js';
import { agreement } from '../words.js';
import { availabilityOf } from './availability.js';
import { gtinOf, mpnOf, skuOf } from './codes.js';
import { textsOf } from './markup.js';
import { type Pricing, pricingOf } from './price.js';
import { labelled, type Sources, sourcesOf } from './sources.js';
import { stateValues } from './state.js';
import { BRAND_LABEL, SKU_LABEL } from './vocabulary.js';

const PRODUCT_PATH = /\/(?:products?|produ[ck]t[eo]?|produit|prodotto|item|itm|dp|pdp?)\/[^/?]/i;
const LONGEST_BRAND = 50;
const LEAST_AGREEMENT = 0.5;
/** A page with more buttons to buy than this sells several things. */
const MOST_BUTTONS = 6;

/** The one product that a page offers. */
export function readProduct(page: PageView): Extraction {
  const sources = sourcesOf(page);
  const pricing = pricingOf(sources);
  if (!isProductPage(sources, pricing)) {
    return nothingFound(
      'product_not_found',
      'The page does not offer one product. For a list of products, use the "records" preset.',
    );
  }
  const { price, currency, listPrice } = pricing;
  const findings: Findings = {
    name: nameOf(sources),
    price,
    currency,
    listPrice,
    sku: skuOf(sources),
    gtin: gtinOf(sources),
    mpn: mpnOf(sources),
    brand: brandOf(sources),
    availability: availabilityOf(sources),
    ...detailsOf(sources),
  };
  const evidence: Record<string, Evidence> = {};
  const message = 'The product has no price on this page. If a script adds it, use the browser engine.';
  return {
    data: report(page.document, findings, evidence),
    evidence,
    warnings: price ? [] : [{ code: 'price_not_found', message }],
  };
}

/** Markup for one product nearly settles it. Without that, it takes two lesser signs. */
function isProductPage(sources: Sources, { price, isProminent, isOfOthers }: Pricing): boolean {
  const { page, scene, markup, state } = sources;
  const canBuy = scene.buttons.length > 0 && scene.buttons.length <= MOST_BUTTONS;
  const isDeclared = /^(?:og:)?product(?:\.item)?$/.test(page.document.metadata.type ?? '');
  const codes = distinct(labelled(sources, SKU_LABEL).filter(({ value }) => /^\S*\d\S*$/.test(value)));
  const hasCode = codes.length > 0 && codes.length <= 2;
  const isAddressed =
    hasCode && codes.some(({ value }) => value.length > 4 && page.document.url?.includes(value));
  const isOffered = price !== undefined && !isOfOthers;
  if (markup.products.length > 0)
    return isOffered || canBuy || hasCode || isDeclared || textsOf(markup.products, 'sku').length > 0;
  const isStated = isOffered && price.source === 'markup';
  const hasStatedCode = !isOfOthers && stateValues(state, /^(?:variants\.)?sku$/).length > 0;
  const isOutOfStock = hasCode && availabilityOf(sources)?.value === 'OutOfStock';
  const signs = [
    isDeclared,
    canBuy && !isOfOthers,
    hasCode,
    isAddressed,
    isProminent,
    isStated,
    isOffered && PRODUCT_PATH.test(page.document.url ?? ''),
    hasStatedCode,
    isOutOfStock,
  ];
  return signs.filter(Boolean).length >= 2;
}

function nameOf({ page, scene, markup }: Sources): Finding | undefined {
  const { headline } = scene;
  const [declared] = page.metas('og:title');
  const seen = headline && shown(textOf(headline.element), headline);
  const isSlogan = seen && declared && agreement(seen.value, declared.value) < LEAST_AGREEMENT;
  return textsOf(markup.products, 'name')[0] ?? (isSlogan ? declared : (seen ?? declared));
}

function brandOf(sources: Sources): Finding | undefined {
  const { page, markup, state } = sources;
  const candidates = [
    ...markup.products.flatMap((product) => product.textsOr(['name'], 'brand', 'manufacturer')),
    ...page.metas('product:brand', 'og:brand'),
    ...labelled(sources, BRAND_LABEL).filter(
      ({ quote = '', box, value }) =>
        /[:：]/.test(quote) || (/^(?:td|dd)$/.test(box.tag) && page.textOf(box) === value),
    ),
    ...stateValues(state, /^(?:product)?(?:brand(?:\.?name)?|vendor)$/),
  ];
  const names = refineAll(candidates, (text) => text.replace(/^.*[:：] /, ''));
  return names.find(({ value }) => value.length <= LONGEST_BRAND && !/^(?:https?:|[#${]|\d*$)/.test(value));
}

function detailsOf({ page, markup: { products } }: Sources): Findings {
  const ratings = products.flatMap((product) => product.things('aggregateRating'));
  const numberOf = (...properties: string[]): Finding<number> | undefined =>
    refine(
      textsOf(ratings, ...properties)[0],
      (text) => Number(text) || parseNumber(text, page.language).value || null,
    );
  const images = [
    ...products.flatMap((product) => product.textsOr(['url', 'contentUrl'], 'image')),
    ...page.metas('og:image'),
  ];
  const description = textsOf(products, 'description')[0] ?? page.metas('og:description', 'description')[0];
  return {
    description: refine(description, (text) =>
      /<\/?[a-z]/.test(text) ? textOf(new HtmlDocument(text).root) : text,
    ),
    images: distinct(refineAll(images, (href) => page.resolve(href))).slice(0, MAX_IMAGES),
    rating: numberOf('ratingValue'),
    reviewCount: numberOf('reviewCount', 'ratingCount'),
  };
}
