// Gradient boosting for the logistic loss, on values sorted into bins.
import { type Forest, LEAVES } from '../../src/content/main-content/forest.js';
import { seededRandom } from './random.js';

const BINS = 32;
const ROWS_FOR_CUTS = 8000;

export type Row = { values: Float32Array; label: number; weight: number };

export type Boosting = {
  trees: number;
  rate: number;
  /** The share of rows, and of columns, that each tree sees. */
  rowShare: number;
  columnShare: number;
  /** Added to the curvature of every node, which keeps a few pages from making a rule. */
  damping: number;
  /** The least curvature that a leaf may have. */
  leastLeaf: number;
};

export function boost(rows: Row[], settings: Boosting): Forest {
  const size = settings.trees * LEAVES;
  const forest = {
    columns: new Uint8Array(size),
    thresholds: new Float32Array(size).fill(Number.POSITIVE_INFINITY),
    leaves: new Float32Array(size),
  };
  const grower = new Grower(rows, settings, forest);
  for (let tree = 0; tree < size; tree += LEAVES) grower.addTree(tree);
  return forest;
}

/** Thresholds at a column's quantiles, rounded so that they are short to store. */
function cutsOf(rows: Row[], column: number): number[] {
  const step = Math.ceil(rows.length / ROWS_FOR_CUTS);
  const sample = Float32Array.from(
    { length: rows.length / step },
    (_, at) => rows[at * step].values[column],
  ).sort();
  const quantiles = Array.from(
    { length: BINS - 1 },
    (_, bin) => sample[Math.floor((bin * sample.length) / (BINS - 1))],
  );
  return [...new Set(quantiles.map((value) => Math.fround(Number(value.toPrecision(3)))))];
}

class Grower {
  readonly #settings: Boosting;
  readonly #forest: Forest;
  readonly #random = seededRandom(1);
  readonly #width: number;
  readonly #cuts: number[][];
  readonly #bins: Uint8Array;
  readonly #labels: Float32Array;
  readonly #weights: Float32Array;
  readonly #logOdds: Float32Array;
  readonly #slopes: Float32Array;
  readonly #curvatures: Float32Array;
  /** For the tree being grown: where it starts in the forest, the columns it may use and each node's bin. */
  #tree = 0;
  #columns = new Int32Array();
  readonly #splitBins = new Uint8Array(LEAVES);

  constructor(rows: Row[], settings: Boosting, forest: Forest) {
    this.#settings = settings;
    this.#forest = forest;
    this.#width = rows[0].values.length;
    this.#cuts = Array.from({ length: this.#width }, (_, column) => cutsOf(rows, column));
    this.#bins = new Uint8Array(rows.length * this.#width);
    rows.forEach(({ values }, row) => {
      for (let column = 0; column < values.length; column++) {
        this.#bins[row * values.length + column] = binOf(values[column], this.#cuts[column]);
      }
    });
    this.#labels = Float32Array.from(rows, (row) => row.label);
    this.#weights = Float32Array.from(rows, (row) => row.weight);
    this.#logOdds = new Float32Array(rows.length);
    this.#slopes = new Float32Array(rows.length);
    this.#curvatures = new Float32Array(rows.length);
  }

  addTree(tree: number): void {
    const { rowShare, columnShare } = this.#settings;
    const sample: number[] = [];
    for (let row = 0; row < this.#labels.length; row++) {
      if (this.#random() > rowShare) continue;
      const chance = 1 / (1 + Math.exp(-this.#logOdds[row]));
      this.#slopes[row] = (this.#labels[row] - chance) * this.#weights[row];
      this.#curvatures[row] = chance * (1 - chance) * this.#weights[row];
      sample.push(row);
    }
    this.#tree = tree;
    this.#columns = Int32Array.from(this.#cuts.keys()).filter(() => this.#random() < columnShare);
    this.#splitBins.fill(BINS);
    const rows = Int32Array.from(sample);
    this.#grow(1, rows, this.#histogramOf(rows));
    this.#applyTree();
  }

  #applyTree(): void {
    const { columns, leaves } = this.#forest;
    const [tree, bins, width, splitBins] = [this.#tree, this.#bins, this.#width, this.#splitBins];
    for (let row = 0; row < this.#logOdds.length; row++) {
      let node = 1;
      while (node < LEAVES)
        node = 2 * node + Number(bins[row * width + columns[tree + node]] > splitBins[node]);
      this.#logOdds[row] += leaves[tree + node - LEAVES];
    }
  }

  #grow(node: number, rows: Int32Array, histogram: Float64Array): void {
    let slope = 0;
    let curvature = 0;
    for (let bin = 0; bin < BINS; bin++) {
      slope += histogram[2 * bin];
      curvature += histogram[2 * bin + 1];
    }
    const split = node < LEAVES ? this.#bestSplit(histogram, slope, curvature) : undefined;
    if (!split) {
      let leaf = node;
      while (leaf < LEAVES) leaf *= 2;
      const value = (this.#settings.rate * slope) / (curvature + this.#settings.damping);
      this.#forest.leaves[this.#tree + leaf - LEAVES] = Number(value.toFixed(3));
      return;
    }
    this.#forest.columns[this.#tree + node] = split.column;
    this.#forest.thresholds[this.#tree + node] = this.#cuts[split.column][split.bin];
    this.#splitBins[node] = split.bin;
    const middle = this.#partition(rows, split.column, split.bin);
    const sides = [rows.subarray(0, middle), rows.subarray(middle)];
    const small = Number(sides[1].length < sides[0].length);
    const counted = this.#histogramOf(sides[small]);
    for (let at = 0; at < histogram.length; at++) histogram[at] -= counted[at];
    this.#grow(2 * node + small, sides[small], counted);
    this.#grow(2 * node + 1 - small, sides[1 - small], histogram);
  }

  #partition(rows: Int32Array, column: number, bin: number): number {
    let middle = 0;
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      if (this.#bins[row * this.#width + column] > bin) continue;
      rows[at] = rows[middle];
      rows[middle++] = row;
    }
    return middle;
  }

  /** The slope and curvature in each bin of each chosen column. */
  #histogramOf(rows: Int32Array): Float64Array {
    const [columns, bins] = [this.#columns, this.#bins];
    const histogram = new Float64Array(columns.length * BINS * 2);
    for (const row of rows) {
      const start = row * this.#width;
      const slope = this.#slopes[row];
      const curvature = this.#curvatures[row];
      for (let at = 0; at < columns.length; at++) {
        const cell = 2 * (at * BINS + bins[start + columns[at]]);
        histogram[cell] += slope;
        histogram[cell + 1] += curvature;
      }
    }
    return histogram;
  }

  #bestSplit(histogram: Float64Array, slope: number, curvature: number) {
    const { damping, leastLeaf } = this.#settings;
    let best: { column: number; bin: number } | undefined;
    let bestGain = slope ** 2 / (curvature + damping);
    this.#columns.forEach((column, at) => {
      let lowSlope = 0;
      let low = 0;
      for (let bin = 0; bin < this.#cuts[column].length; bin++) {
        lowSlope += histogram[2 * (at * BINS + bin)];
        low += histogram[2 * (at * BINS + bin) + 1];
        if (low < leastLeaf || curvature - low < leastLeaf) continue;
        const gain = lowSlope ** 2 / (low + damping) + (slope - lowSlope) ** 2 / (curvature - low + damping);
        if (gain > bestGain) [best, bestGain] = [{ column, bin }, gain];
      }
    });
    return best;
  }
}

function binOf(value: number, cuts: number[]): number {
  let low = 0;
  let high = cuts.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (value > cuts[middle]) low = middle + 1;
    else high = middle;
  }
  return low;
}
