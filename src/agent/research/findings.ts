import { isRecord, pointerTo } from '../../core/index.js';
import type { Evidence } from '../../extract/schema.js';

type Scalar = string | number | boolean;
type Sources = Record<string, Evidence>;

/** A value that knows where it is from, so that it keeps its source wherever merging puts it. */
class Sourced {
  constructor(
    readonly value: Scalar,
    readonly evidence: Evidence,
  ) {}
}

type Tree = Sourced | null | Tree[] | Map<string, Tree>;

/** What pages have said so far. A value, once there, is never replaced. */
export class Findings {
  #tree: Tree = null;

  get data(): unknown {
    return plainOf(this.#tree);
  }

  get evidence(): Sources {
    return Object.fromEntries(
      [...leavesOf(this.#tree, '')].map(([pointer, { evidence }]) => [pointer, evidence]),
    );
  }

  /** Returns how many values were new. */
  add(url: string, data: unknown, evidence: Sources): number {
    const count = (): number => [...leavesOf(this.#tree, '')].length;
    const before = count();
    const sourceOf = (pointer: string): Evidence =>
      evidence[pointer] ?? { found: false, source: 'model', url };
    this.#tree = merge(this.#tree, treeOf(data, '', sourceOf));
    return count() - before;
  }
}

function treeOf(value: unknown, pointer: string, sourceOf: (pointer: string) => Evidence): Tree {
  const child = (item: unknown, key: string | number): Tree =>
    treeOf(item, pointerTo(pointer, key), sourceOf);
  if (Array.isArray(value)) return merge([], value.map(child));
  if (isRecord(value)) return new Map(Object.entries(value).map(([key, item]) => [key, child(item, key)]));
  const isBlank = value === null || value === undefined || String(value).trim() === '';
  return isBlank ? null : new Sourced(value as Scalar, sourceOf(pointer));
}

function merge(known: Tree, fresh: Tree): Tree {
  if (known === null) return fresh;
  if (Array.isArray(known) && Array.isArray(fresh)) return mergeLists(known, fresh);
  if (known instanceof Map && fresh instanceof Map)
    for (const [key, value] of fresh) known.set(key, merge(known.get(key) ?? null, value));
  return known;
}

/** An item that says more about a known one completes it. Within one page, only a true repeat does. */
function mergeLists(known: Tree[], fresh: Tree[]): Tree[] {
  const earlier = known.length;
  const seen = new Set(known.map(keyOf));
  for (const item of fresh) {
    if (leavesOf(item, '').next().done || seen.has(keyOf(item))) continue;
    seen.add(keyOf(item));
    const same = known.slice(0, earlier).filter((other) => isSameThing(other, item));
    if (same.length === 1) merge(same[0] ?? null, item);
    else known.push(item);
  }
  return known;
}

/** Their first field, which by custom names a thing, agrees, and no other differs. */
function isSameThing(a: Tree, b: Tree): boolean {
  if (!(a instanceof Map && b instanceof Map)) return false;
  const pairs = [...a]
    .map(([key, value]) => [value, b.get(key) ?? null] as const)
    .filter((pair) => pair.some((value) => value instanceof Sourced));
  const agreements = pairs.map(([x, y]) => (x && y ? keyOf(x) === keyOf(y) : undefined));
  return agreements[0] === true && !agreements.includes(false);
}

function keyOf(tree: Tree): string {
  const spelled = [...leavesOf(tree, '')].map(([pointer, { value }]) => `${pointer}=${String(value).trim()}`);
  return spelled.sort().join('\0').normalize('NFKC').replace(/\s+/g, ' ').toLowerCase();
}

function* leavesOf(tree: Tree, pointer: string): Generator<[string, Sourced]> {
  if (tree instanceof Sourced) yield [pointer, tree];
  else for (const [key, child] of tree?.entries() ?? []) yield* leavesOf(child, pointerTo(pointer, key));
}

function plainOf(tree: Tree): unknown {
  if (tree instanceof Sourced) return tree.value;
  if (Array.isArray(tree)) return tree.map(plainOf);
  return tree && Object.fromEntries([...tree].map(([key, child]) => [key, plainOf(child)]));
}
