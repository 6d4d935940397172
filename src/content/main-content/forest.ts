import type { Block } from './box.js';
import type { Table } from './features.js';

/** Every tree is complete and this deep, so that it is walked by arithmetic alone. */
export const TREE_DEPTH = 6;
export const LEAVES = 2 ** TREE_DEPTH;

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
  for (const { index } of blocks)
    chances[index] = 1 / (1 + Math.exp(-logOddsOf(forest, values, index * width)));
}

function logOddsOf({ columns, thresholds, leaves }: Forest, values: Float32Array, row: number): number {
  let sum = 0;
  for (let tree = 0; tree < leaves.length; tree += LEAVES) {
    let node = 1;
    while (node < LEAVES) {
      const value = values[row + (columns[tree + node] as number)] as number;
      node = 2 * node + Number(value > (thresholds[tree + node] as number));
    }
    sum += leaves[tree + node - LEAVES] as number;
  }
  return sum;
}
