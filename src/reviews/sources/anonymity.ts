import type { Review } from './records.js';

const PLACEHOLDER = '[name]';
const WORD = /\p{L}[\p{L}\p{M}]*/gu;
const SHORTEST_NAME = 2;
/** Parts of a screen name that start sentences too. */
const ORDINARY = /^(?:the|an|my|we|it|mr|mrs|ms|dr|google|user|customer|guest)$/;

/** Owners answer "Thank you, Ada", so the name goes from the reply too. The review's own words stay. */
export function withoutAuthor(review: Review): Review {
  const { author, ownerResponse } = review;
  return {
    ...review,
    author: { ...author, name: null, profileUrl: null },
    ownerResponse: ownerResponse && { ...ownerResponse, text: withoutName(ownerResponse.text, author.name) },
  };
}

function withoutName(text: string, name: string | null): string {
  if (!name || name.length < SHORTEST_NAME) return text;
  const parts = name.toLowerCase().match(WORD) ?? [];
  const names = new Set(parts.filter((part) => part.length >= SHORTEST_NAME && !ORDINARY.test(part)));
  // "Will" is a name, and "will" is not.
  const isName = (word: string): boolean => names.has(word.toLowerCase()) && !/^\p{Ll}/u.test(word);
  const isOneWord = /^[\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}]+$/u.test(name);
  return (isOneWord ? [text] : text.split(name))
    .map((piece) => piece.replace(WORD, (word) => (word === name || isName(word) ? PLACEHOLDER : word)))
    .join(PLACEHOLDER);
}
