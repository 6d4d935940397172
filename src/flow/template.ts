/** `{{name}}`, whose first group is the name. */
export const PLACEHOLDER = /\{\{([^{}]+)\}\}/g;

/** Gives the value of a name, or throws. */
export type Lookup = (name: string) => unknown;

export function fillText(template: string, lookup: Lookup, placeholder = PLACEHOLDER): string {
  return template.replace(placeholder, (_whole, name: string) => asText(lookup(name.trim())));
}

export function asText(value: unknown): string {
  if (value === null || value === undefined) return '';
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}
