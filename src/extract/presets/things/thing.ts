import type { Element } from 'domhandler';
import type { Finding } from '../finding.js';

/** One thing that a page describes in schema.org's words, whichever syntax it uses. Names ignore letter case. */
export class Thing {
  /** Without their vocabulary: `Product`, not `https://schema.org/Product`. */
  readonly types: string[];
  /** The script that holds it, or the element that is its scope. */
  readonly element: Element;
  /** Its `@id`, `itemid` or RDFa `resource`. */
  readonly id: string | undefined;
  /** The things that name it, each with the property that does. */
  readonly owners: { thing: Thing; property: string }[] = [];
  readonly #values = new Map<string, (Finding | Thing)[]>();

  constructor(types: string[], element: Element, id?: string) {
    this.types = types.map(localName);
    this.element = element;
    this.id = id;
  }

  is(type: RegExp): boolean {
    return this.types.some((name) => type.test(name));
  }

  /** The texts of these properties, in their order. Numbers and booleans are texts too. */
  texts(...properties: string[]): Finding[] {
    return this.#all(properties).flatMap((value) => (value instanceof Thing ? [] : value));
  }

  things(...properties: string[]): Thing[] {
    return this.#all(properties).filter((value) => value instanceof Thing);
  }

  /** For properties that hold a text or a thing with that text, as `brand` holds a name or a Brand. */
  textsOr(inner: string[], ...properties: string[]): Finding[] {
    return this.#all(properties).flatMap((value) =>
      value instanceof Thing ? value.texts(...inner).slice(0, 1) : value,
    );
  }

  add(name: string, value: Finding | Thing): void {
    const property = localName(name).toLowerCase();
    if (value instanceof Thing) value.owners.push({ thing: this, property });
    else if (!value.value) return;
    const values = this.#values.get(property);
    if (values) values.push(value);
    else this.#values.set(property, [value]);
  }

  #all(properties: string[]): (Finding | Thing)[] {
    return properties.flatMap((property) => this.#values.get(property.toLowerCase()) ?? []);
  }
}

export function localName(name: string): string {
  return name.trim().split(/[/#:]/).findLast(Boolean) ?? '';
}
