import { MAX_INDENTED_JSON_LENGTH } from '../limits.js';
import { type Conversion, code, page } from './markup.js';
import { isValidJson } from './sniff.js';

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|\{\s*\}|\[\s*\]|[{}[\],:]|\s+/g;
const MAX_INDENT = 32;

export function convertJson(source: string): Conversion {
  const text = source.trim();
  if (isValidJson(text))
    return { html: page(code(text.length > MAX_INDENTED_JSON_LENGTH ? text : indented(text), 'json')) };
  const html = page(text && code(text, 'json'));
  if (text.split('\n').every((line) => line.trim() === '' || isValidJson(line))) return { html };
  return {
    html,
    warnings: [
      { code: 'malformed_content', message: 'The content is not valid JSON, so it is shown as it came.' },
    ],
  };
}

/** Works on the text, since parsing would round long numbers and reorder numeric keys. */
function indented(json: string): string {
  let depth = 0;
  const newLine = (change: number): string => {
    depth += change;
    return `\n${'  '.repeat(Math.min(depth, MAX_INDENT))}`;
  };
  return json.replace(TOKEN, (token) => {
    if (token === '{' || token === '[') return token + newLine(1);
    if (token === '}' || token === ']') return newLine(-1) + token;
    if (token === ',') return token + newLine(0);
    if (token === ':') return ': ';
    return token.startsWith('"') ? token : token.replace(/\s+/, '');
  });
}
