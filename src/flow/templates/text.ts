/** `{{name}}`, whose first group is the name. */
export const PLACEHOLDER = /\{\{([^{}]+)\}\}/g;

const QUERY_VALUE = /(?<=[?&][^?&=]+=)([^&]+)/;

/** Gives the value of a name, or throws. */
export type Lookup = (name: string) => unknown;

export function fillText(template: string, lookup: Lookup, placeholder = PLACEHOLDER): string {
  return template.replace(placeholder, (_whole, name: string) => asText(lookup(name.trim())));
}

/** A value in a query is encoded, so that its & and # stay part of it. */
export function fillUrl(template: string, lookup: Lookup): string {
  const encoded: Lookup = (name) => encodeURIComponent(Buffer.from(asText(lookup(name))).toString());
  return template
    .split(QUERY_VALUE)
    .map((piece, index) => fillText(piece, index % 2 === 1 ? encoded : lookup))
    .join('');
}

export function asText(value: unknown): string {
  if (value === null || value === undefined) return '';
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}
