const QUOTED_OR_ESCAPED = /\\.|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\{\{[^{}]*\}\}/g;
const FREE_TEXT = /(^|>>)\s*(text|role)=|\\['"]?\)?\]/;

/** Finds the commonest slip in a selector without a browser: a quote or bracket left open. */
export function selectorFault(selector: string): string | undefined {
  if (FREE_TEXT.test(selector)) return undefined;
  const open: string[] = [];
  for (const sign of selector.replace(QUOTED_OR_ESCAPED, '').match(/[()[\]"']/g) ?? []) {
    if (sign === '"' || sign === "'") return `has a ${sign} that is never closed. Close it.`;
    if (sign === '(' || sign === '[') open.push(sign);
    else if (open.pop() !== (sign === ')' ? '(' : '[')) return `has a stray ${sign}. Remove it.`;
  }
  return open.length > 0 ? `has a ${open.at(-1)} that is never closed. Close it.` : undefined;
}
