const MOST_WORDS = 5;

/** `Unit price (€)` becomes `unitPrice`. Empty where the text has no letters or digits. */
export function fieldName(text: string): string {
  const words =
    text
      .replace(/([a-z]{2})([A-Z])/g, '$1 $2')
      .toLowerCase()
      .match(/[\p{L}\p{M}\d]+/gu) ?? [];
  return words
    .slice(0, MOST_WORDS)
    .map((word, index) => (index === 0 ? word : word.charAt(0).toUpperCase() + word.slice(1)))
    .join('');
}

/** Takes a name for a field, numbered if it is already taken. */
export function claimName(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let number = 2; taken.has(name); number++) name = `${wanted}${number}`;
  taken.add(name);
  return name;
}
