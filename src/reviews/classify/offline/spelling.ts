// Slips of spelling in the words that reviews lean on. Only those words are put right, since without a
// dictionary a rare word cannot be told from a slip.
import { listOf, setOf } from './words/list.js';

const OFTEN_MISSPELLED =
  listOf(`delicious, friendly, unfriendly, recommend, recommended, definitely, excellent, amazing, awesome,
  fantastic, fabulous, wonderful, beautiful, gorgeous, incredible, phenomenal, outstanding, exceptional, brilliant,
  perfect, pleasant, unpleasant, helpful, unhelpful, attentive, courteous, professional, unprofessional,
  knowledgeable, accommodating, efficient, comfortable, uncomfortable, convenient, reasonable, affordable,
  impressed, satisfied, favorite, terrible, horrible, horrendous, atrocious, appalling, disgusting, disappointed,
  disappointing, disappointment, mediocre, ridiculous, unacceptable, incompetent, embarrassing, frustrating,
  expensive, overpriced, tasteless, inedible, overcooked, undercooked, arrogant, condescending, disrespectful,
  dangerous, poisoning, nightmare, useless, service, restaurant, atmosphere, experience, waitress, receptionist,
  appointment, reservation, delivery, quality, received, minutes, absolutely, extremely`);

/** Short words are a slip away from too many others, so their slips are listed. */
const SHORT_SLIPS = {
  great: 'graet, gret, grat, geat, greatt',
  good: 'gud, goood, godo',
  awful: 'awfull, aweful, awfal',
  rude: 'rdue, rued, ruude',
  slow: 'slwo, solw, sloww',
  worst: 'worest, wrost',
  tasty: 'tastey',
  dirty: 'dirtey, drity',
  staff: 'staf, satff',
};

/** Words that are a slip away from one of those. */
const REAL_WORDS =
  setOf(`expansive, appealing, prefect, peasant, phenomena, waiters, minuets, minuses, minute,
  deliver, receive, receiver, amassing, impresses, excellency, delivers`);

const VOWELS = 'aeiou';

const undoubled = (word: string): string => word.replace(/(.)\1+/g, '$1');

/** A letter left out or swapped with the next, a like letter in its place, or a stray e. The first one stands. */
function slipsOf(word: string): string[] {
  return [...word].flatMap((letter, at) => {
    if (at === 0) return word;
    const [head, tail] = [word.slice(0, at), word.slice(at + 1)];
    const alike = [VOWELS, 'sc'].find((letters) => letters.includes(letter)) ?? '';
    const added = alike === VOWELS || at === word.length - 1 ? [] : `${head}${letter}e${tail}`;
    return [
      head + tail,
      head + tail.charAt(0) + letter + tail.slice(1),
      ...[...alike].map((other) => head + other + tail),
    ].concat(added);
  });
}

/** Doubled letters are left out of the keys, so a slip may come on top of a wrong doubling. */
const MEANT = new Map([
  ...OFTEN_MISSPELLED.flatMap((word) => slipsOf(undoubled(word)).map((slip) => [slip, word] as const)),
  ...OFTEN_MISSPELLED.map((word) => [undoubled(word), word] as const),
]);
const SHORT_MEANT = new Map(
  Object.entries(SHORT_SLIPS).flatMap(([word, slips]) => listOf(slips).map((slip) => [slip, word] as const)),
);

export function respelled(word: string): string {
  return REAL_WORDS.has(word) ? word : (SHORT_MEANT.get(word) ?? MEANT.get(undoubled(word)) ?? word);
}
