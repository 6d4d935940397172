// biome-ignore lint/suspicious/noTemplateCurlyInString: this is how the file format spells it.
export const PLACEHOLDER = '${value}';

const STRING = String.raw`"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'`;
const CHAIN_PART = new RegExp(
  String.raw`(?:^\s*text\s*=\s*[^\s"'](?:(?!>>).)*|(?:${STRING}|(?!>>).)+)|>>`,
  'gs',
);
const STRING_OR_PLACEHOLDER = new RegExp(String.raw`${STRING}|\$\{value\}`, 'gs');

/**
 * Puts a value where a selector says so. The value is escaped for the place where it lands, so it
 * stays a value whatever quotes, brackets or `>>` it holds.
 */
export function fillPlaceholder(selector: string, value: string): string {
  const oneLine = value.replace(/[\n\r\f]+/g, ' ');
  return selector.replace(CHAIN_PART, (part) =>
    part.includes(PLACEHOLDER) ? fillPart(part, oneLine) : part,
  );
}

/** `text` as a string of a CSS or Playwright selector. */
export function quoted(text: string): string {
  return `"${escapeInString(text.replace(/[\n\r\f]+/g, ' '), '"')}"`;
}

function fillPart(part: string, value: string): string {
  if (/^\s*(xpath\s*=|\(*\/\/|\.\.)/.test(part)) return fillXPath(part, value);
  const bareText = /^\s*text\s*=\s*([^\s"'].*)$/s.exec(part)?.[1]?.trim();
  if (bareText?.startsWith('/')) return put(part, value.replace(/[^\p{L}\p{N} ]/gu, unicodeEscape));
  if (bareText) return ` :text(${quoted(put(bareText, value))}) `;
  return part.replace(STRING_OR_PLACEHOLDER, (found, at: number) =>
    found === PLACEHOLDER
      ? escapeIdentifier(value, /[#.]$|\[[^\]]*=\s*$/.test(part.slice(0, at)))
      : put(found, escapeInString(value, found.charAt(0))),
  );
}

/** XPath has no escapes, so a string that holds a quote or backslash is joined from pieces. */
function fillXPath(part: string, value: string): string {
  return part.replace(/"[^"]*"|'[^']*'|\$\{value\}/g, (found) => {
    if (found === PLACEHOLDER) return /^\d+$/.test(value) ? value : xpathString(value);
    return found.includes(PLACEHOLDER) ? xpathString(put(found.slice(1, -1), value)) : found;
  });
}

function xpathString(text: string): string {
  // Playwright would take a backslash before the closing quote for an escape.
  if (text.endsWith('\\')) return `substring(${xpathString(`${text} `)}, 1, ${[...text].length})`;
  if (!text.includes('"')) return `"${text}"`;
  return `concat(${text.split('"').map(xpathString).join(`, '"', `)})`;
}

function put(template: string, value: string): string {
  return template.split(PLACEHOLDER).join(value);
}

function escapeInString(text: string, quote: string): string {
  return text.replaceAll('\\', '\\\\').replaceAll(quote, `\\${quote}`);
}

function escapeIdentifier(text: string, startsName: boolean): string {
  const special = startsName ? /^[\d-]|[^\w\u0080-\uffff-]/g : /[^\w\u0080-\uffff-]/g;
  return text.replace(special, (character) => `\\${character.charCodeAt(0).toString(16).padStart(6, '0')} `);
}

function unicodeEscape(text: string): string {
  return text.replace(/./gs, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
