import type { Block } from './box.js';
import type { Table } from './features.js';

/** Every tree is complete and this deep, so that it is walked by arithmetic alone. */
const TREE_DEPTH = 6;
export const LEAVES = 2 ** TREE_DEPTH;
/** A forest has a multiple of this many trees. */
export const TREES_AT_ONCE = 4;

/**
 * Gradient-boosted trees. Each takes `LEAVES` places in every array. Its root is node 1, and node `n` leads
 * to `2n`, or to `2n + 1` when the value in the node's column is above its threshold.
 */
export type Forest = { columns: Uint8Array; thresholds: Float32Array; leaves: Float32Array };

/** Sets each block's chance of being content. */
export function predict(
  forest: Forest,
  { values, width }: Table,
  blocks: Block[],
  chances: Float32Array,
): void {
  blocks.forEach(({ index }) => {
    chances[index] = 1 / (1 + Math.exp(-logOddsOf(forest, values, index * width)));
  });
}

/** Goes down four trees abreast and without a branch, which a processor does about as fast as one. */
function logOddsOf(forest: Forest, values: Float32Array, row: number): number {
  const { leaves } = forest;
  let sum = 0;
  for (let root = 0; root < leaves.length; root += TREES_AT_ONCE * LEAVES) {
    let a = 1;
    let b = 1;
    let c = 1;
    let d = 1;
    for (let level = 0; level < TREE_DEPTH; level++) {
      a = 2 * a + turnAt(root + a, forest, values, row);
      b = 2 * b + turnAt(root + LEAVES + b, forest, values, row);
      c = 2 * c + turnAt(root + 2 * LEAVES + c, forest, values, row);
      d = 2 * d + turnAt(root + 3 * LEAVES + d, forest, values, row);
    }
    sum += (leaves[root - LEAVES + a] as number) + (leaves[root + b] as number);
    sum += (leaves[root + LEAVES + c] as number) + (leaves[root + 2 * LEAVES + d] as number);
  }
  return sum;
}

function turnAt(node: number, { columns, thresholds }: Forest, values: Float32Array, row: number): number {
  return +((values[row + (columns[node] as number)] as number) > (thresholds[node] as number));
}
