// Whether what a page shows is a part of what was really printed.

/** In a line that is shown, `…` stands for any text. */
export function holdsLine(printed: string, shown: string) {
  const squeezed = (text: string) => text.replace(/\s+/g, ' ').trim();
  const parts = shown.split('…').map(squeezed);
  const pattern = parts.map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('.*');
  return new RegExp(pattern).test(squeezed(printed));
}

/** `printed` is JSON or JSON Lines. What is shown may lie at any depth, and leave out keys and items. */
export function holdsJson(printed: string, shown: unknown) {
  const documents = printed.split(/\n(?=[{[])/).filter((text) => /^[{[]/.test(text));
  return documents.some((text) => holds(JSON.parse(text), shown));
}

const isNested = (value: unknown): value is object => typeof value === 'object' && value !== null;

const holds = (real: unknown, shown: unknown): boolean =>
  fits(real, shown) || (isNested(real) && Object.values(real).some((inner) => holds(inner, shown)));

function fits(real: unknown, shown: unknown): boolean {
  if (!isNested(shown) || !isNested(real)) return real === shown;
  if (Array.isArray(shown))
    return Array.isArray(real) && shown.every((item) => real.some((one) => fits(one, item)));
  return Object.entries(shown).every(([key, value]) => fits(real[key], value));
}
