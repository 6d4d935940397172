/** A cautious guess, since each model counts its own way: 3 ASCII characters a token, and 1 of any other. */
export function estimateTokens(text: string): number {
  let thirds = 0;
  for (let at = 0; at < text.length; at++) thirds += text.charCodeAt(at) < 0x80 ? 1 : 3;
  return Math.ceil(thirds / 3);
}
