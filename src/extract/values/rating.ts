import { numbersIn } from './number.js';

/** A rating as it was written. `best` is the top of its scale, if the text gives one. */
export type Rating = { value: number; best?: number };

const FULL_STAR = /[★⭐🌟*]/gu;
const STAR_WORDS = ['one', 'two', 'three', 'four', 'five'];
const USUAL_SCALES = [5, 10, 100];

/** Reads `4`, `4,5`, `8/10`, `4 out of 5 stars`, `80%`, `★★★★☆` and `FOUR`. */
export function ratingIn(text: string): Rating | undefined {
  // A rating never has a thousands separator, so the last reading is the right one.
  const [first, second] = numbersIn(text).flatMap(({ readings }) => readings.slice(-1));
  if (first !== undefined && second !== undefined)
    // Japanese and Korean name the scale first.
    return /[\u3040-\ud7af]/.test(text) && first > second
      ? { value: second, best: first }
      : { value: first, best: second };
  if (first !== undefined) return { value: first, ...(text.includes('%') && { best: 100 }) };
  const word = STAR_WORDS.indexOf(/^[a-z]+/.exec(text.trim().toLowerCase())?.[0] ?? '') + 1;
  const value = (text.match(FULL_STAR)?.length ?? word) + (text.includes('½') ? 0.5 : 0);
  return value > 0 ? { value, best: 5 } : undefined;
}

/** The smallest usual scale that holds all of these ratings. */
export function scaleOf(values: readonly number[]): number {
  return USUAL_SCALES.find((scale) => values.every((value) => value <= scale)) ?? 100;
}

/** Undefined if it is not on its scale. */
export function outOfFive({ value, best }: Rating, scale = 5): number | undefined {
  const top = best ?? scale;
  return top > 0 && value >= 0 && value <= top ? Math.round((value / top) * 500) / 100 : undefined;
}
