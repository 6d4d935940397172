/** The entries of a list that is written with commas, over any number of lines. */
export function listOf(text: string): string[] {
  return text.split(',').map((entry) => entry.trim());
}

export function setOf(text: string): ReadonlySet<string> {
  return new Set(listOf(text));
}
