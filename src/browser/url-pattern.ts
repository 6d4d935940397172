/** Whether a URL contains one of the patterns, in which `*` stands for any text. Case does not count. */
export function urlMatcher(patterns: readonly string[]): (url: string) => boolean {
  const sequences = patterns.map((pattern) => pattern.toLowerCase().split('*'));
  return (url) => sequences.some((parts) => containsInOrder(url.toLowerCase(), parts));
}

function containsInOrder(text: string, parts: string[]): boolean {
  let from = 0;
  return parts.every((part) => {
    const at = text.indexOf(part, from);
    from = at + part.length;
    return at >= 0;
  });
}
