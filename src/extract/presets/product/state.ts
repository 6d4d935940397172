import type { Element } from 'domhandler';
import { rawTextOf } from '../../../content/index.js';
import type { Finding } from '../finding.js';
import { MAX_STATE_LENGTH } from '../limits.js';
import type { Scene } from './scene.js';

/** A value in the state that scripts keep of the product. Its path is in lower case, as in `price.current`. */
export type StateValue = Finding & { path: string };

type Entry = { path: string; token: string; depth: number };
type Scope = { key: string; entries: Entry[]; name?: string };

const TOKEN = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|'[^'\\\n]*(?:\\.[^'\\\n]*)*'?|[{}[\]:,]|[\w$.-]+/g;
const NAME_KEY = /^(?:product|item|display)?(?:name|title)$/;
const WANTED = /price|amount|sku|reference|code|currency|brand|vendor|gtin|ean|upc|availab|stock/;
const OF_OTHERS = /related|recommend|similar|upsell|crosssell|accessor|shipping|delivery/;
const MAX_DEPTH = 4;
const MAX_ENTRIES = 200;
const LONGEST_VALUE = 300;
const LEAST_AGREEMENT = 0.75;

/**
 * The values of those objects in the page's scripts that bear the product's name, shallowest first.
 * Scripts are scanned, not parsed, so that JSON, object literals and JSON within strings all serve.
 */
export function stateOf(scene: Scene): StateValue[] {
  const values: StateValue[] = [];
  let budget = MAX_STATE_LENGTH;
  for (const script of scene.page.scripts) {
    const source = /ld\+json/i.test(script.attribs.type ?? '') ? '' : rawTextOf(script).slice(0, budget);
    if (!/price|sku/i.test(source)) continue;
    budget -= source.length;
    scan(source, ({ name, entries }) => {
      if (!name || entries.length === 0 || scene.agreement(name) < LEAST_AGREEMENT) return;
      for (const entry of entries.toSorted((a, b) => a.depth - b.depth))
        values.push(stateValue(entry, script));
    });
  }
  return values;
}

function stateValue({ path, token }: Entry, node: Element): StateValue {
  return { path, value: unquote(token).trim(), source: 'markup', node, quote: `${path}: ${token}` };
}

function scan(source: string, onObject: (scope: Scope) => void): void {
  const scopes: Scope[] = [];
  let [previous, key] = ['', ''];
  for (const [token] of source.matchAll(TOKEN)) {
    if (token === ':') key = unquote(previous.slice(0, LONGEST_VALUE)).toLowerCase().replace(/[_-]/g, '');
    else if (token === '{' || token === '[') scopes.push({ key: previous === ':' ? key : '', entries: [] });
    else if (token === '}' || token === ']') close(scopes, onObject);
    else if (token.includes('\\":')) scan(unquote(token), onObject);
    else if (previous === ':' && token.length <= LONGEST_VALUE) note(scopes.at(-1), key, token);
    previous = token;
  }
}

function note(scope: Scope | undefined, key: string, token: string): void {
  if (!scope || /^(?:null|undefined|""|'')$/.test(token)) return;
  if (NAME_KEY.test(key)) scope.name ??= unquote(token);
  if (WANTED.test(key) || WANTED.test(scope.key)) scope.entries.push({ path: key, token, depth: 0 });
}

/** An object's values count for the object around it too, as a variant's do for its product. */
function close(scopes: Scope[], onObject: (scope: Scope) => void): void {
  const scope = scopes.pop();
  if (!scope) return;
  onObject(scope);
  const outer = scopes.at(-1);
  if (!outer || OF_OTHERS.test(scope.key)) return;
  for (const { path, token, depth } of scope.entries) {
    if (depth >= MAX_DEPTH || outer.entries.length >= MAX_ENTRIES) continue;
    outer.entries.push({ path: scope.key ? `${scope.key}.${path}` : path, token, depth: depth + 1 });
  }
}

function unquote(token: string): string {
  if (!/^["']/.test(token)) return token;
  return token
    .slice(1, -1)
    .replace(/\\(?:u([\da-f]{4})|x([\da-f]{2})|(.))/gi, (_, long, short, plain) =>
      plain ? plain.replace(/[nrt]/, ' ') : String.fromCharCode(Number.parseInt(long ?? short, 16)),
    );
}

export function stateValues(state: readonly StateValue[], path: RegExp): StateValue[] {
  return state.filter((value) => path.test(value.path));
}
