import type { Element } from 'domhandler';
import { jsonLdText, rawTextOf, readJsonLd } from '../../../content/index.js';
import { isRecord } from '../../../core/index.js';
import { MAX_THINGS } from '../limits.js';
import { Thing } from './thing.js';

type Node = Record<string, unknown>;

/** Templates escape text for HTML, some of them twice. */
function plainText(text: string): string {
  return jsonLdText(jsonLdText(text)) ?? '';
}

/** Every object in a page's JSON-LD. A reference by `@id` leads to its thing, in whichever script that is. */
export function linkedThings(scripts: readonly Element[]): Thing[] {
  const things = new Map<Node, Thing>();
  const byId = new Map<unknown, Thing>();
  const declare = (value: unknown, script: Element): void => {
    if (typeof value !== 'object' || value === null || things.size >= MAX_THINGS) return;
    if (isRecord(value) && Object.keys(value).some((key) => !key.startsWith('@'))) {
      const types = [value['@type']].flat().filter((type) => typeof type === 'string');
      const thing = new Thing(types, script, value['@id'] ? String(value['@id']) : undefined);
      things.set(value, thing);
      if (value['@id'] && !byId.has(value['@id'])) byId.set(value['@id'], thing);
    }
    for (const [key, member] of Object.entries(value)) if (key !== '@context') declare(member, script);
  };
  for (const script of scripts) {
    if (/ld\+json/i.test(script.attribs.type ?? '')) declare(readJsonLd(rawTextOf(script)), script);
  }

  const fill = (thing: Thing, key: string, value: unknown): void => {
    if (Array.isArray(value)) for (const member of value) fill(thing, key, member);
    else if (isRecord(value)) {
      const other = things.get(value) ?? byId.get(value['@id']);
      if (other) thing.add(key, other);
      else fill(thing, key, value['@value'] ?? value['@list'] ?? value['@set'] ?? value['@id']);
    } else if (value !== null && value !== undefined) {
      const quote = `${JSON.stringify(key)}: ${JSON.stringify(value)}`;
      thing.add(key, {
        value: plainText(String(value)),
        source: 'markup',
        node: thing.element,
        quote,
      });
    }
  };
  for (const [node, thing] of things) {
    for (const [key, value] of Object.entries(node)) if (!key.startsWith('@')) fill(thing, key, value);
  }
  return [...things.values()];
}
