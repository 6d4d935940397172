import type { Element } from 'domhandler';
import { stemsOf } from './words.js';

/** What tags, ARIA roles and microdata say that an element is. */
const ROLE_MARKUP = {
  navigation: 'nav role=navigation role=menu role=menubar role=search role=toolbar search',
  header: 'header role=banner',
  footer: 'footer role=contentinfo',
  aside: 'aside role=complementary',
  dialog: 'dialog role=dialog role=alertdialog',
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
  /** Set for `aria-hidden`. */
  unspoken: '',
};

/** What the words of a class or id suggest. Only their first six letters count. */
const HINT_WORDS = {
  menu: 'nav navbar navigation navi menu menus submenu megamenu dropdown topbar toolbar skip navheader navfooter',
  header: 'header masthead',
  footer: 'footer foot copyright colophon rodape',
  sidebar: 'sidebar aside rail sphinxsidebar',
  widget: 'widget',
  comments: 'comments disqus respond kommentare comentarios komentar reacties yorum yorumlar livefyre',
  related:
    'related recommended popular trending similar recent latest upsell teaser outbrain taboola recirculation relacionados correlati verwandte readmore mostread',
  sharing:
    'share sharing shares sharedaddy sharebar sharethis social follow addthis addtoany compartir partager teilen',
  promotion: 'newsletter subscribe signup cta promo promotion optin paywall donate login',
  advert: 'ad ads advert adsbygoogle adslot sponsor dfp werbung anzeige',
  consent: 'cookie consent gdpr onetrust didomi cmp cybot usercentrics',
  overlay: 'modal popup popover drawer lightbox tooltip flyout offcanvas',
  byline: 'byline author autor auteur meta metadata date dateline timestamp posted bio',
  caption: 'caption credit credits gallery slideshow legende bildunterschrift',
  trail: 'breadcrumb crumbs pagination pager paging prev',
  tags: 'tags tagcloud topics',
  contents: 'toc',
  filter: 'filter facet facets sort refinement',
  offscreen: 'hidden hide sr visually screenreader invisible offscreen',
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

const ROLES_BY_MARKUP = indexOf(ROLE_MARKUP, (markup) => markup.split(' '));
const HINTS_BY_STEM = indexOf(HINT_WORDS, stemsOf);

export function rolesOf({ name, attribs }: Element): number {
  let roles = ROLES_BY_MARKUP.get(name) ?? 0;
  if (name === 'a' && attribs.href === undefined) roles = 0;
  if (attribs.role) roles |= ROLES_BY_MARKUP.get(`role=${attribs.role}`) ?? 0;
  if (attribs.itemprop) roles |= ROLES_BY_MARKUP.get(`itemprop=${attribs.itemprop}`) ?? 0;
  if (attribs['aria-modal'] === 'true') roles |= ROLE.dialog;
  if (attribs['aria-hidden'] === 'true') roles |= ROLE.unspoken;
  return roles;
}

export function hintsOf(stems: readonly number[]): number {
  let hints = 0;
  for (const stem of stems) hints |= HINTS_BY_STEM.get(stem) ?? 0;
  return hints;
}

function bitsOf<Name extends string>(table: Record<Name, string>): Record<Name, number> {
  return Object.fromEntries(Object.keys(table).map((name, at) => [name, 1 << at])) as Record<Name, number>;
}

function indexOf<Key>(table: Record<string, string>, keysOf: (text: string) => Key[]): Map<Key, number> {
  return new Map(Object.values(table).flatMap((text, at) => keysOf(text).map((key) => [key, 1 << at])));
}
