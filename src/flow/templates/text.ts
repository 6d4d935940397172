/** `{{name}}`, whose first group is the name. */
export const PLACEHOLDER = /\{\{([^{}]+)\}\}/g;

/** Gives the value of a name, or throws. */
export type Lookup = (name: string) => unknown;

export function fillText(template: string, lookup: Lookup, placeholder = PLACEHOLDER): string {
  return template.replace(placeholder, (_whole, name: string) => asText(lookup(name.trim())));
}

/** A value in a query is encoded, so that its & and # stay part of it. */
export function fillUrl(template: string, lookup: Lookup): string {
  return template.replace(PLACEHOLDER, (_whole, name: string, offset: number) => {
    const text = asText(lookup(name.trim()));
    const isInQuery = /[?&][^?&=]+=[^&]*$/.test(template.slice(0, offset));
    return isInQuery ? encodeURIComponent(Buffer.from(text).toString()) : text;
  });
}

export function asText(value: unknown): string {
  if (value === null || value === undefined) return '';
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}
