import { type Finding, refineAll } from '../finding.js';
import { shown } from '../page-view.js';
import { best } from '../ranking.js';
import { localName } from '../things/index.js';
import { bare } from '../words.js';
import { textsOf } from './markup.js';
import type { Sources } from './sources.js';
import { stateValues } from './state.js';
import { AVAILABILITIES, STOCK_WORDS } from './vocabulary.js';

const LONGEST_NOTICE = 50;
const LEAST_NEARNESS = 0.2;

/** A schema.org word such as `InStock`. With no other sign, a button that buys the product means that. */
export function availabilityOf({ page, scene, markup, state }: Sources): Finding | undefined {
  const [stated] = refineAll(
    [
      ...textsOf([...markup.offers, ...markup.products], 'availability'),
      ...page.metas('product:availability', 'og:availability'),
      ...stateValues(state, /^(?:availability|available|isavailable|instock|isinstock)$/),
    ],
    wordFor,
  );
  if (stated) return stated;

  const notices = page.runs.filter(
    ({ text, box }) =>
      text.length <= LONGEST_NOTICE &&
      !box.isHidden &&
      scene.nearness(box) >= LEAST_NEARNESS &&
      noticeIn(text) &&
      !scene.isAside(box),
  );
  const button = scene.buttons.find(({ element, isHidden }) => !isHidden && !('disabled' in element.attribs));
  // Beside a working button, "sold out" is said of a size or colour, or waits in a template.
  const credible = notices.filter(({ text }) => !button || noticeIn(text) !== 'OutOfStock');
  const notice = best(credible, ({ box }) => scene.nearness(box));
  if (notice) return refineAll([shown(notice.text, notice.box, notice.text)], noticeIn)[0];
  return button && shown('InStock', button, page.textOf(button) || button.element.attribs.value);
}

function wordFor(text: string): string | undefined {
  const word = bare(localName(text));
  if (word === 'true' || word === 'available') return 'InStock';
  if (word === 'false' || word === 'oos') return 'OutOfStock';
  return AVAILABILITIES.find((known) => known.toLowerCase() === word) ?? noticeIn(text);
}

function noticeIn(text: string): string | undefined {
  return STOCK_WORDS.find(([, words]) => words.test(text))?.[0];
}
