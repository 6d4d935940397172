// Issues gather by these, so a wrong one splits an issue in two. Where there is doubt, none is given.
import type { Passage } from './passages.js';
import { Phrases } from './phrases.js';
import type { Token } from './tokens.js';
import type { Vocabulary } from './vocabulary.js';
import { ENGLISH } from './words/grammar.js';
import { listOf, setOf } from './words/list.js';

const TITLES = setOf('dr, mr, mrs, ms, prof');
const INTRODUCTIONS =
  setOf(`server, waiter, waitress, bartender, barista, host, hostess, manager, receptionist, nurse,
  driver, stylist, technician, engineer, plumber, electrician, mechanic, agent, cashier, dentist, doctor, named`);
const NOT_NAMES =
  setOf(`personnel, everybody, each, both, most, none, neither, lady, guy, man, woman, girl, person,
  monday, tuesday, wednesday, thursday, friday, saturday, sunday, today, yesterday, concierge, porter, help`);

/** Each place, then its other names. */
const PLACE_NAMES = `restroom, toilet, loo, washroom; bathroom; kitchen; lobby; reception, front desk; terrace, patio;
  garden; balcony; pool; gym; spa; elevator, lift; stairs, staircase, stairwell; entrance; corridor, hallway;
  car park, parking lot; waiting room; dining room; fitting room, changing room; bar`;
const PLACES = new Phrases<string>();
for (const names of PLACE_NAMES.split(';').map(listOf))
  for (const name of names) PLACES.add(name, names[0] ?? name);
const NUMBERED_ROOM = Phrases.of('room #, room number #');

/** The member of staff that a point about people names, or the product of a point about the offering. */
export function entityOf(passage: Passage, code: string, vocabulary: Vocabulary): string | undefined {
  const { sentence, from, to, statements } = passage;
  if (code.startsWith('P'))
    return theOnly(
      sentence
        .slice(from, to)
        .flatMap((_, index) => nameAt(sentence, from + index, index === 0, vocabulary) ?? []),
    );
  if (!code.startsWith('O')) return undefined;
  const named = statements.flatMap(({ topics }) => topics).filter(({ values }) => values[0]?.product);
  // In "chicken salad", the last word says what it is.
  const heads = named.filter(({ to: end }) => !named.some((next) => next.from === end));
  return theOnly(heads.flatMap(({ values }) => values[0]?.product ?? []));
}

/** Where on the premises a point about them applies. */
export function locationOf(passage: Passage, code: string): string | undefined {
  if (!code.startsWith('E')) return undefined;
  const { sentence } = passage;
  const rooms = NUMBERED_ROOM.find(sentence, passage).map(({ to }) => sentence[to - 1]?.word ?? '');
  const room = theOnly(rooms.filter((number) => /^\d+$/.test(number)));
  return room ? `room ${room}` : theOnly(PLACES.find(sentence, passage).flatMap(({ values }) => values));
}

/** The usual name of a place, such as "restroom" for "toilets". */
export function placeNamed(tokens: Token[]): string | undefined {
  return PLACES.find(tokens).find(({ from, to }) => to - from === tokens.length)?.values[0];
}

function nameAt(sentence: Token[], at: number, isFirst: boolean, vocabulary: Vocabulary): string | undefined {
  const token = sentence[at];
  if (!token || token.text === token.word) return undefined;
  const name = /^\p{Lu}\p{Ll}+/u.exec(token.text)?.[0];
  if (!name || name.toLowerCase() !== token.word || TITLES.has(token.word)) return undefined;
  const wordAt = (offset: number): string => sentence[at + offset]?.word ?? '';
  const before = ['.', ',', '('].includes(wordAt(-1)) ? wordAt(-2) : wordAt(-1);
  if (TITLES.has(before)) return `${before.charAt(0).toUpperCase()}${before.slice(1)} ${name}`;
  if (ENGLISH.has(token.word) || NOT_NAMES.has(token.word) || vocabulary.knows(token)) return undefined;
  const isSubject = ['was', 'is'].includes(wordAt(1)) && !['at', 'in', 'from', 'the'].includes(before);
  const isPlaced = wordAt(1) === 'at' || (wordAt(1) === ',' && INTRODUCTIONS.has(wordAt(3)));
  return INTRODUCTIONS.has(before) || isSubject || (isPlaced && isFirst && !/(ed|ing)$/.test(name))
    ? name
    : undefined;
}

function theOnly(names: string[]): string | undefined {
  return new Set(names).size === 1 ? names[0] : undefined;
}
