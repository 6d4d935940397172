import { isRecord, library } from '../../core/index.js';
import { MAX_STRUCTURED_DEPTH } from '../limits.js';

const jsonc = library<typeof import('jsonc-parser')>('jsonc-parser');
const entities = library<typeof import('entities/decode')>('entities/decode');

const STRING = /"[^"\\]*(?:\\[\s\S][^"\\]*)*(?:"|$)/;
const STRING_OR_WRAPPER = new RegExp(
  `(${STRING.source})|//.*|<!--(?:[^<{[]*?-->)?|-->|<!\\[CDATA\\[|\\]\\]>`,
  'g',
);

/** The objects in a JSON-LD script. Mends what sites commonly get wrong, and keeps what it can of the rest. */
export function readJsonLd(script: string): Record<string, unknown>[] {
  return [parse(script)]
    .flat(2)
    .filter(isRecord)
    .filter((item) => Object.keys(item).length > 0 && isShallow(item, 0));
}

function parse(script: string): unknown {
  try {
    return JSON.parse(script);
  } catch {
    return parseBroken(script);
  }
}

function parseBroken(script: string): unknown {
  const decoded = /^\s*[[{\s]+&(?:quot|#34);/.test(script) ? entities().decodeHTML(script) : script;
  const mended = decoded.replace(STRING_OR_WRAPPER, (_, text?: string) => (text ? mendString(text) : ' '));
  try {
    // The brackets admit several values in a row; the parser passes over comments and stray or missing commas.
    return jsonc().parse(`[${mended}]`, [], { allowTrailingComma: true });
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** Escapes raw line breaks and tabs, and drops backslashes that escape nothing. */
function mendString(text: string): string {
  return text.replace(/\\(?:["\\/bfnrt]|u[\da-fA-F]{4})?|[^ -\uffff]/g, (found) => {
    if (found === '\\') return '';
    return found.length > 1 ? found : JSON.stringify(found).slice(1, -1);
  });
}

/** Deeper values would overflow the stack of whatever serialises them. */
function isShallow(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return true;
  return depth < MAX_STRUCTURED_DEPTH && Object.values(value).every((child) => isShallow(child, depth + 1));
}
