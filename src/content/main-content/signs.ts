import type { Element } from 'domhandler';
import { anyOf, mayHave } from '../dom/scanned.js';
import { stemsOf } from './words.js';

/** What tags, ARIA roles and microdata say that an element is. */
const ROLE_MARKUP = {
  navigation: 'nav role=navigation role=menu role=menubar role=search role=toolbar search',
  header: 'header role=banner',
  footer: 'footer role=contentinfo',
  aside: 'aside role=complementary',
  dialog: 'dialog role=dialog role=alertdialog aria-modal=true',
  main: 'main role=main',
  article: 'article role=article',
  body: 'itemprop=articleBody itemprop=text itemprop=description itemprop=reviewBody',
  byline: 'time address itemprop=author itemprop=datePublished itemprop=dateModified',
  form: 'form',
  control: 'button label legend role=button role=tab role=option',
  figure: 'figure picture',
  caption: 'figcaption',
  table: 'table',
  list: 'li role=listitem',
  definitions: 'dl',
  code: 'pre',
  quote: 'blockquote',
  heading: 'h1 h2 h3 h4 h5 h6',
  paragraph: 'p',
  panel: 'details role=tabpanel',
  link: 'a',
  emphasis: 'em i small',
  strong: 'b strong',
  literal: 'code kbd samp tt var',
  unspoken: 'aria-hidden=true',
};

/** What the words of a class or id suggest. Only their first six letters count. */
const HINT_WORDS = {
  menu: 'nav navbar navigation navi menu menus submenu megamenu dropdown topbar toolbar skip navheader navfooter',
  header: 'header masthead',
  footer: 'footer foot copyright colophon rodape',
  sidebar: 'sidebar aside rail',
  widget: 'widget',
  comments: 'comments disqus kommentare comentarios komentar reacties yorum yorumlar livefyre',
  related:
    'related recommended popular trending similar recent latest upsell teaser outbrain taboola recirculation relacionados correlati verwandte readmore mostread',
  sharing: 'share sharing shares sharebar sharethis social follow addthis addtoany partager teilen',
  promotion: 'newsletter subscribe signup cta promo promotion optin donate login',
  advert: 'ad ads advert adsbygoogle adslot sponsor dfp werbung anzeige',
  consent: 'cookie consent gdpr onetrust didomi cybot usercentrics',
  overlay: 'modal popup popover drawer lightbox tooltip flyout offcanvas',
  byline: 'byline author autor auteur meta metadata date dateline timestamp posted bio',
  caption: 'caption credit credits gallery slideshow legende bildunterschrift',
  trail: 'breadcrumb crumbs pagination pager paging prev',
  tags: 'tags tagcloud topics',
  contents: 'toc',
  filter: 'filter facet facets sort refinement',
  offscreen: 'hidden hide sr invisible offscreen',
  button: 'btn button',
  text: 'article entry story prose richtext rte markdown wysiwyg artikel articulo',
  post: 'post message answer reply thread',
  product: 'product produkt produit',
  card: 'card tile item',
  review: 'review rating testimonial',
  panel: 'accordion faq faqs tab tabs tabpanel collapse toggle spoiler expandable',
  description: 'description desc details specs specification features',
};

export const ROLE = bitsOf(ROLE_MARKUP);
export const HINT = bitsOf(HINT_WORDS);

/** Names that suggest furniture. A name alone never settles it. */
export const FURNITURE_HINTS =
  HINT.menu |
  HINT.footer |
  HINT.sidebar |
  HINT.comments |
  HINT.related |
  HINT.sharing |
  HINT.promotion |
  HINT.advert |
  HINT.consent |
  HINT.overlay |
  HINT.trail |
  HINT.offscreen;

const ROLES_BY_MARKUP = indexOf(ROLE_MARKUP, (markup) => markup.split(' '));
/** After these, a word says what is near an element and not what it is: `has-sidebar`. */
const STATES = stemsOf('has with no without tag category');
/** After these, `hidden` is said of something other than the element on a screen: `overflow-hidden`. */
const ASPECTS = stemsOf('overflow scrollbar backface print');
const HINTS_BY_STEM = indexOf(HINT_WORDS, stemsOf);

const MARKING_ATTRIBUTES = ['role', 'itemprop', 'aria-modal', 'aria-hidden'] as const;
const MARKS = anyOf(...MARKING_ATTRIBUTES);

export function rolesOf(element: Element): number {
  const { name, attribs } = element;
  const roles = name === 'a' && attribs.href === undefined ? 0 : (ROLES_BY_MARKUP.get(name) ?? 0);
  return mayHave(element, MARKS) ? roles | markedRolesOf(element) : roles;
}

function markedRolesOf({ attribs }: Element): number {
  return MARKING_ATTRIBUTES.reduce((roles, key) => {
    const value = attribs[key];
    return value ? roles | (ROLES_BY_MARKUP.get(`${key}=${value}`) ?? 0) : roles;
  }, 0);
}

/** A `footer` within content is the content's own: a post's signature, a quotation's source. */
export function isLandmark(ownRoles: number, roles: number): boolean {
  if (ownRoles & (ROLE.navigation | ROLE.dialog)) return true;
  return (ownRoles & ROLE.footer) !== 0 && !(roles & (ROLE.article | ROLE.quote | ROLE.figure | ROLE.list));
}

export function hintsOf(stems: readonly number[]): number {
  let hints = 0;
  let previous = 0;
  for (let at = 0; at < stems.length; at++) {
    const stem = stems[at] ?? 0;
    const hint = HINTS_BY_STEM.get(stem) ?? 0;
    const isQualified =
      hint !== 0 && (STATES.includes(previous) || (hint === HINT.offscreen && ASPECTS.includes(previous)));
    if (!isQualified) hints |= hint;
    previous = stem;
  }
  return hints;
}

function bitsOf<Name extends string>(table: Record<Name, string>): Record<Name, number> {
  return Object.fromEntries(Object.keys(table).map((name, at) => [name, 1 << at])) as Record<Name, number>;
}

function indexOf<Key>(table: Record<string, string>, keysOf: (text: string) => Key[]): Map<Key, number> {
  return new Map(Object.values(table).flatMap((text, at) => keysOf(text).map((key) => [key, 1 << at])));
}
