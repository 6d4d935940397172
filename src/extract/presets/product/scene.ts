import { textOf } from '../../../content/index.js';
import type { Box, PageView } from '../page-view.js';
import { best } from '../ranking.js';
import { agreement } from '../words.js';
import { BUY } from './vocabulary.js';

const LONGEST_HEADLINE = 300;
const LONGEST_BUTTON = 40;
const LONGEST_CARD = 900;
/** The characters of text over which nearness to the headline halves. */
const REACH = 800;

const ASIDE_TAG = /^(?:nav|footer)$/;
const ASIDE_NAME =
  /\b(?:related|recommend\w*|similar|up ?sells?|cross ?sell\w*|also|recently|sponsored|bought together|accessories|suggest\w*|mini ?(?:cart|basket)|cart drawer|footer|mega ?menu|announcement|breadcrumbs?)\b/;
const BUY_NAME = /\badd ?to ?(?:cart|bag|basket)\b/;

/** Where on a page its own product is shown, as opposed to other products and the shop around it. */
export class Scene {
  readonly page: PageView;
  /** What the page calls itself. */
  readonly titles: string[];
  readonly headline: Box | undefined;
  /** The buttons that buy the page's own product. */
  readonly buttons: Box[];
  readonly #asides = new Map<Box, boolean>();

  constructor(page: PageView) {
    this.page = page;
    const declared = [page.document.metadata.title, page.metas('og:title')[0]?.value].flatMap(
      (title) => title || [],
    );
    this.headline = headlineOf(page, declared);
    this.titles = this.headline ? [textOf(this.headline.element), ...declared] : declared;
    this.buttons = page.boxes.filter((box) => isBuyButton(page, box) && !this.isAside(box));
  }

  /** How well a name agrees with the page's titles, from 0 to 1. */
  agreement(name: string): number {
    return Math.max(0, ...this.titles.map((title) => agreement(name, title)));
  }

  /** From 1 at the headline down to 0. What comes before the headline is seldom about the product. */
  nearness(box: Box): number {
    const distance = box.offset - (this.headline?.offset ?? 0);
    const beyond = distance < 0 ? -4 * distance : Math.max(0, distance - (this.headline?.length ?? 0));
    return REACH / (REACH + beyond);
  }

  /** Whether a box belongs to the site's furniture or to another product's card. */
  isAside(box: Box): boolean {
    let isAside = this.#asides.get(box);
    if (isAside === undefined) {
      const isOuter = !box.parent || box.tag === 'body' || (this.headline && box.holds(this.headline));
      isAside = !isOuter && (this.isAside(box.parent) || this.#standsApart(box));
      this.#asides.set(box, isAside);
    }
    return isAside;
  }

  #standsApart(box: Box): boolean {
    if (ASIDE_TAG.test(box.tag) || ASIDE_NAME.test(box.names)) return true;
    if (!this.#isCard(box)) return false;
    const siblings = box.parent?.children ?? [];
    return (
      box.tag === 'a' ||
      siblings.slice(0, 4).some((other) => other !== box && isLike(other, box) && this.#isCard(other))
    );
  }

  #isCard(box: Box): boolean {
    if (box.length === 0 || box.length > LONGEST_CARD) return false;
    const link = box.find(({ tag, element }) => tag === 'a' && this.leadsAway(element.attribs.href));
    return link !== undefined && box.find(({ tag }) => /^(?:img|picture|h[2-5])$/.test(tag)) !== undefined;
  }

  /** Whether an address is another page's. Its query may still choose a variant of this one. */
  leadsAway(href: string | undefined): boolean {
    const { url, metadata } = this.page.document;
    const target = this.page.resolve(href);
    const pathOf = (address = ''): string => address.replace(/^https?:\/\/[^/]*|\/?(?:[?#].*)?$/g, '');
    return (
      target !== undefined &&
      ![url, metadata.canonicalUrl].some((own) => own && pathOf(own) === pathOf(target))
    );
  }
}

function isLike(one: Box, other: Box): boolean {
  const kindOf = ({ tag, element }: Box): string => `${tag} ${element.attribs.class?.match(/[a-z_-]+/i)}`;
  const isOfASize = Math.max(one.length, other.length) <= 3 * Math.min(one.length, other.length);
  return isOfASize && kindOf(one) === kindOf(other);
}

function headlineOf(page: PageView, titles: string[]): Box | undefined {
  const scoreOf = (box: Box): number => {
    const text = page.textOf(box);
    const likeness = Math.max(0, ...titles.map((title) => agreement(text, title)));
    const score = likeness + (box.tag === 'h1' ? 0.6 : 0) - (box.isHidden ? 0.3 : 0);
    return score > 0.55 ? score : Number.NEGATIVE_INFINITY;
  };
  const isHeading = (box: Box): boolean => /^h[1-3]$/.test(box.tag) || /\b(?:title|name)\b/.test(box.names);
  return best(
    page.boxes.filter((box) => box.length > 1 && box.length <= LONGEST_HEADLINE && isHeading(box)),
    scoreOf,
  );
}

function isBuyButton(page: PageView, box: Box): boolean {
  const { tag, element, length } = box;
  const { type = '', value = '', alt = '', role } = element.attribs;
  const isButton =
    tag === 'input'
      ? /^(?:submit|button|image)$/i.test(type)
      : tag === 'button' || tag === 'a' || role === 'button';
  if (!isButton || length > 2 * LONGEST_BUTTON) return false;
  return BUY.test(`${page.textOf(box)} ${value} ${alt}`) || BUY_NAME.test(box.names);
}
