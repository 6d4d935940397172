// npm run bench -- growth [CHARACTERS] [NAME]
// Repeats each piece of each fuzz target within a sample, and lists those whose time grows faster than their length.
import { messageOf } from '../src/core/index.js';
import { attempt, ODD_PIECES, type Target } from '../test/fuzz/target.js';
import { TARGETS } from '../test/fuzz/targets.js';

const [characters = '20000', only = ''] = process.argv.slice(2);
const LENGTH = Number(characters);
/** Anything quicker is noise. */
const NOTABLE_MS = 60;
/** Four times the length takes four times as long if time is linear, and sixteen if it is quadratic. */
const SUSPECT_GROWTH = 9;

async function cpuMs(target: Target, text: string): Promise<number> {
  const before = process.cpuUsage();
  await attempt(target, text);
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

async function faultOf(target: Target, inputOf: (length: number) => string): Promise<string | undefined> {
  const first = await cpuMs(target, inputOf(LENGTH));
  if (first < NOTABLE_MS) return undefined;
  const short = await cpuMs(target, inputOf(LENGTH / 4));
  if (first < SUSPECT_GROWTH * short) return undefined;
  // The first run may have paid for compiling, or for a collection.
  const long = await cpuMs(target, inputOf(LENGTH));
  if (long < Math.max(NOTABLE_MS, SUSPECT_GROWTH * short)) return undefined;
  return `${Math.round(long)} ms, and ${Math.round(short)} ms for a quarter`;
}

let count = 0;
for (const target of TARGETS.filter(({ name }) => new RegExp(only, 'i').test(name))) {
  for (const [index, piece] of [...target.pieces, ...ODD_PIECES].entries()) {
    const sample = target.samples[index % target.samples.length] ?? '';
    for (const at of [0, (index * 37) % sample.length]) {
      const inputOf = (length: number): string =>
        `${sample.slice(0, at)}${piece.repeat(length / piece.length)}${sample.slice(at)}`;
      const fault = await faultOf(target, inputOf).catch(
        (error) => `threw ${JSON.stringify(messageOf(error).slice(0, 120))}`,
      );
      count++;
      if (!fault) continue;
      const before = JSON.stringify(sample.slice(Math.max(0, at - 20), at));
      console.log(`${target.name}: ${JSON.stringify(piece)} after ${before}: ${fault}`);
      process.exitCode = 1;
    }
  }
}
console.log(`Tried ${count} inputs of ${LENGTH} characters.`);
