import { MAX_AFFIX_LENGTH } from '../../limits.js';
import { type Cut, isWording } from '../cut.js';

/** The text on either side of a value, within what a locator found. */
export type Context = { left: string; right: string; value: string };

export type PricedCut = { cut: Cut; cost: number };

const SEPARATORS = [
  ' > ',
  ' » ',
  ' › ',
  ' | ',
  ' - ',
  ' – ',
  ' — ',
  ' / ',
  ' · ',
  ' • ',
  ': ',
  '; ',
  ', ',
  ' x ',
  '/',
  ' ',
];

/** Ways to cut values out of their contexts. Those from one context alone may be needed where the examples differ. */
export function cutsFor(contexts: Context[], isFigure: boolean): PricedCut[] {
  const bare = isFigure ? contexts.map(withoutCurrency) : contexts;
  const cuts: PricedCut[] = [{ cut: {}, cost: 0 }];
  if (bare.every(({ left, right }) => left === '' && right === '')) return cuts;

  const isAlone = bare.length === 1;
  const lefts = sides(
    bare.map(({ left }) => left),
    leftCuts,
    isAlone,
  );
  const rights = sides(
    bare.map(({ right }) => right),
    (texts) => rightCuts(texts, isFigure),
    isAlone,
  );
  for (const left of lefts) {
    for (const right of rights)
      cuts.push({ cut: { ...left.cut, ...right.cut }, cost: left.cost + right.cost });
  }
  cuts.push(...slices(contexts[0] as Context));
  for (const left of lefts.slice(1, 2)) {
    cuts.push(
      ...slices({ ...(contexts[0] as Context), left: '' }).map(({ cut, cost }) => ({
        cut: { ...left.cut, ...cut },
        cost: cost + left.cost,
      })),
    );
  }
  return [...new Map(cuts.reverse().map((one) => [JSON.stringify(one.cut), one])).values()].reverse();
}

/** Ways to divide a text that lists several values, such as `red, green`. */
export function splitsFor({ left, right }: Context): PricedCut[] {
  const separator = /^\s*[^\p{L}\d\s]/u.exec(right)?.[0].trimStart();
  const starts = left === '' ? [{ cut: {}, cost: 0 }] : leftCuts([left]);
  return starts.flatMap(({ cut, cost }) => [
    { cut: { ...cut, split: separator ?? ',' }, cost: cost + (separator ? 0.3 : 0.6) },
    ...(separator ? [{ cut: { ...cut, split: `${separator} ` }, cost: cost + 0.2 }] : []),
  ]);
}

function sides(texts: string[], propose: (texts: string[]) => PricedCut[], isAlone: boolean): PricedCut[] {
  const present = texts.filter((text) => text.trim() !== '');
  const shared = present.length > 0 ? propose(present) : [];
  const [first] = present;
  const own = first && shared.length === 0 && !isAlone ? propose([first]) : [];
  return [{ cut: {}, cost: 0 }, ...shared, ...own.map(({ cut, cost }) => ({ cut, cost: cost + 2 }))];
}

function leftCuts(texts: string[]): PricedCut[] {
  const shared = reverse(sharedStart(texts.map(reverse)));
  const isWhole = texts.every((text) => text === shared) && shared.length <= MAX_AFFIX_LENGTH;
  const word = /(?:^|(?<=[^\p{L}]))\p{L}+[^\p{L}\d]*$/u.exec(
    isWhole ? shared : shared.replace(/^\p{L}+/u, (start) => (startsAtWord(texts, shared) ? start : '')),
  )?.[0];
  const mark = /[^\p{L}\d]+$/u.exec(shared)?.[0];
  return [
    ...(isWhole && !/\d/.test(shared) ? [{ cut: { prefix: shared }, cost: wholeCost(shared, texts) }] : []),
    ...(word ? [{ cut: { after: word }, cost: 0.6 }] : []),
    ...(mark?.trim() ? [{ cut: { after: mark }, cost: 0.8 }] : []),
  ];
}

function rightCuts(texts: string[], isFigure: boolean): PricedCut[] {
  const shared = sharedStart(texts);
  const isWhole = texts.every((text) => text === shared) && shared.length <= MAX_AFFIX_LENGTH;
  const isAtWordEnd = texts.every((text) => !/^\p{L}{2}/u.test(text.slice(shared.length)));
  const word = /^[^\p{L}\d]*\p{L}+/u.exec(isAtWordEnd ? shared : shared.replace(/\p{L}+$/u, ''))?.[0];
  const mark = /^[^\p{L}\d]+/u.exec(shared)?.[0];
  return [
    ...(isWhole && !isFigure && !/\d/.test(shared)
      ? [{ cut: { suffix: shared }, cost: wholeCost(shared, texts) }]
      : []),
    // "12 reviews" has a singular.
    ...(word ? [{ cut: { before: word.replace(/(?<=\p{L}{3})s$/u, '') }, cost: 0.6 }] : []),
    ...(mark?.trim() ? [{ cut: { before: mark }, cost: 0.5 }] : []),
  ];
}

/** One example cannot show which of many words belong to the template. */
function wholeCost(affix: string, texts: string[]): number {
  return texts.length === 1 && isWording(affix) && affix.trim().split(/\s+/).length > 3 ? 1 : 0.3;
}

/** The divisions that a value fills, counted from either end. */
function slices({ left, right, value }: Context): PricedCut[] {
  return SEPARATORS.filter(
    (split) => (left === '' || left.endsWith(split)) && (right === '' || right.startsWith(split)),
  )
    .slice(0, 2)
    .flatMap((split) => {
      const [before = 0, inner = 0, after = 0] = [left, value, right].map(
        (text) => text.split(split).length - 1,
      );
      const options = [
        after > 0 ? [before, -after] : [before],
        [before, before + inner + 1],
        after > 0 ? [-after - inner - 1, -after] : [-inner - 1],
      ];
      const cost = (split === ' ' ? 2.5 : 1.2) + 0.2 * Math.min(before, after);
      return options.map((slice, rank) => ({ cut: { split, slice }, cost: cost + rank * 0.05 }));
    });
}

function withoutCurrency({ left, right, value }: Context): Context {
  return {
    left: left.replace(/(?:[A-Z]{0,2}[$€£¥₹] ?)$/, ''),
    right: right.replace(/^ ?[$€£¥₹]/, ''),
    value,
  };
}

function startsAtWord(texts: string[], shared: string): boolean {
  return texts.every((text) => !/\p{L}/u.test(text.charAt(text.length - shared.length - 1)));
}

function sharedStart([first = '', ...others]: string[]): string {
  let length = 0;
  while (length < first.length && others.every((other) => other[length] === first[length])) length++;
  return first.slice(0, length);
}

function reverse(text: string): string {
  return text.split('').reverse().join('');
}
