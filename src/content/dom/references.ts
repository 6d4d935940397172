import { decodeHTML, decodeHTMLAttribute } from 'entities/decode';

const IN_TEXT = /&#?[a-z\d]+;?/gi;
/** In an address, `&copy=1` is a parameter. */
const IN_ATTRIBUTE = /&(?:#[a-z\d]+;?|[a-z\d]+(?:;|(?![a-z\d=])))/gi;

const MAX_KEPT = 1000;
/** V8 copies a part this short, where a longer one would keep its whole page in memory. */
const MAX_KEPT_LENGTH = 12;

export const decodeText = decoder(IN_TEXT, decodeHTML);
const decodeValue = decoder(IN_ATTRIBUTE, decodeHTMLAttribute);

/** Most references in attributes are the quotes of JSON, which a plain search replaces faster. */
export function decodeAttribute(value: string): string {
  return decodeValue(value.replaceAll('&quot;', '"'));
}

/** Pages use the same few character references, so each is decoded once. */
function decoder(pattern: RegExp, decode: (reference: string) => string): (text: string) => string {
  const known = new Map<string, string>();
  const learn = (reference: string): string => {
    const decoded = decode(reference);
    if (known.size >= MAX_KEPT) known.clear();
    if (reference.length <= MAX_KEPT_LENGTH) known.set(reference, decoded);
    return decoded;
  };
  const recall = (reference: string): string => known.get(reference) ?? learn(reference);
  return (text) => text.replace(pattern, recall);
}
