import type { Box } from '../../finder/index.js';
import { isQualified, likeness, wordsOf } from '../names.js';
import { cheapest } from './sample.js';

/** A selector or one step of it. The less it costs, the likelier it is to mean the same on every page. */
export type Priced = { selector: string; cost: number };

export const COST = {
  vocabulary: 0.3,
  hook: 0.8,
  id: 1,
  class: 1.5,
  attribute: 2.5,
  styling: 3,
  tag: 4,
  generated: 7,
} as const;

const TAG_COSTS: Record<string, number> = { h1: 1, title: 3.4, h2: 3, h3: 3.2, address: 2.5, time: 2.5 };
const PLAIN_NAME = /^[a-z_][\w-]*$/i;
const PLAIN_VALUE = /^[^"\\\n]{1,60}$/;
const GENERATED =
  /\d{3,}|^(?:css|sc|jsx|jss|svelte|emotion|ng|astro)-|^_|(?:^|[_-])(?=[a-z\d]*\d[a-z]+\d|[a-z]*\d[a-z]{2}|(?:[a-z]+[A-Z]+){3}[a-zA-Z]?$(?<![a-z]{3}))[a-zA-Z\d]{5,}$/;
const STATE =
  /(?:^|[_-])(?:odd|even|first|last|alt|active|selected|current|featured|new|on|off|in-?stock|row-?[\dab])(?:$|[_-])|^(?:is|has)-/i;
const UTILITY =
  /^(?:[mp][trblxyse]?|col|[wh]|d|text|font|bg|flex|grid|gap|items|justify|border|rounded|pull|float)(?:-|$)|^(?:clearfix|row|left|right|bold|small)$/;
const HOOK = /^(?:name|rel|data-(?:test-?id|test|qa|cy|field|role|hook|attr|name|label|th|key))$/;
const DESCRIBING = /^(?:accesskey|summary|role|aria-label|title|alt|headers|for)$/;
const STYLING = /^(?:size|color|bgcolor|width|align|colspan|style|cellpadding|border)$/;

/** The class names that say what an element is, rather than how it was built or what state it is in. */
export function stableClasses({ element }: Box): string[] {
  return classesOf(element.attribs.class).filter((name) => !GENERATED.test(name) && !STATE.test(name));
}

export function tagOf({ element: { name } }: Box): string {
  return /^[a-z][a-z\d-]*$/.test(name) ? name : '*';
}

/** How much cheaper a name is for resembling the field's own, or dearer for meaning something else. */
export function affinity(name: string, key: string): number {
  const [words, own] = [wordsOf(name), wordsOf(key)];
  if (isQualified(words, own)) return 1;
  const score = likeness(words, own);
  return score > 0 ? -1 - score : 0;
}

/** The ways to describe one element, cheapest first. Its bare tag is always among them. */
export function stepsOf(box: Box, key: string): Priced[] {
  const tag = tagOf(box);
  const { attribs } = box.element;
  const named = [
    ...classesOf(attribs.class).flatMap((name, index) => classSteps(name, key, index)),
    ...Object.entries(attribs).flatMap(([name, value]) => attributeSteps(name, value, key)),
  ].map(({ selector, cost }) => ({ selector: tag + selector, cost }));
  const bare = {
    selector: tag,
    cost: (TAG_COSTS[tag] ?? COST.tag) + (tag === 'h1' ? affinity('name', key) : 0),
  };
  return cheapest([...cheapest(named, 4), bare]);
}

function classesOf(attribute = ''): string[] {
  return attribute.split(/\s+/).filter((name) => PLAIN_NAME.test(name));
}

function classSteps(name: string, key: string, index: number): Priced[] {
  // CSS modules put a hash after the name that the author chose.
  const stem = /^([a-z][\w-]{3,}?)(?:__|--|[_-])[\w-]{5,8}$/i.exec(name)?.[1];
  const isHashed = GENERATED.test(name) || /^[A-Z]\w+_\w+__[\w-]{5}$/.test(name);
  if (isHashed) {
    const whole = { selector: `.${name}`, cost: COST.generated };
    return stem
      ? [whole, { selector: `[class*="${stem}"]`, cost: COST.class + 0.5 + affinity(stem, key) }]
      : [whole];
  }
  if (STATE.test(name)) return [{ selector: `.${name}`, cost: COST.generated - 1 }];
  const cost = UTILITY.test(name) ? COST.styling : COST.class + affinity(name, key);
  return [{ selector: `.${name}`, cost: cost + index * 0.1 }];
}

function attributeSteps(name: string, value: string, key: string): Priced[] {
  if (name === 'href' || name === 'src') return addressSteps(name, value, key);
  if (!PLAIN_NAME.test(name)) return [];
  const present =
    name.startsWith('data-') && !GENERATED.test(name)
      ? [{ selector: `[${name}]`, cost: COST.attribute + affinity(name.slice(5), key) }]
      : [];
  if (!PLAIN_VALUE.test(value)) return present;
  const exact = (cost: number): Priced[] => [{ selector: `[${name}="${value}"]`, cost }, ...present];
  if (name === 'id') return idSteps(value, key);
  if (name === 'itemprop' || name === 'property') return exact(COST.vocabulary + affinity(value, key));
  if (HOOK.test(name))
    return exact(GENERATED.test(value) ? COST.generated : COST.hook + affinity(value, key));
  if (DESCRIBING.test(name)) return exact(COST.styling + 0.2 + affinity(value, key));
  if (name === 'size' && /^(?:[4-7]|\+\d)$/.test(value))
    return exact(COST.styling + affinity('name', key) / 2);
  return STYLING.test(name) ? exact(COST.styling) : present;
}

function idSteps(id: string, key: string): Priced[] {
  const isGenerated = GENERATED.test(id) || /\d$/.test(id);
  const whole = {
    selector: PLAIN_NAME.test(id) ? `#${id}` : `[id="${id}"]`,
    cost: isGenerated ? COST.generated : COST.id + affinity(id, key),
  };
  // Server frameworks number the ids of repeated controls: ctl00_list_ctl03_lblPrice, price_8841.
  const [, start] = /^([a-z][a-z_-]{2,})\d+$/i.exec(id) ?? [];
  const [, end] = /\d.*(_[a-z]{3,})$/i.exec(id) ?? [];
  const part = start ? `[id^="${start}"]` : end && `[id$="${end}"]`;
  return part
    ? [whole, { selector: part, cost: COST.class + 0.3 + affinity(start ?? end ?? '', key) }]
    : [whole];
}

/** Old pages have no classes, but a link to an author still goes to /author/ or ?author=. */
function addressSteps(name: string, address: string, key: string): Priced[] {
  const parts =
    address
      .replace(/^(?:https?:)?\/\/[^/]*/, '')
      .match(/^(?:mailto|tel):|[a-z][\w-]{1,20}(?:\/|=|\.(?:aspx?|php|jsp|cfm|cgi)\b)/gi) ?? [];
  return parts
    .slice(0, 3)
    .map((part) => ({ selector: `[${name}*="${part}"]`, cost: COST.attribute + affinity(part, key) }));
}
