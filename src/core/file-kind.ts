import { GannetError } from './errors.js';

/** What people give by mistake for text, told by its first bytes. */
const KINDS: [RegExp, string][] = [
  [/^PK[^ -~]{2}/, 'a workbook, a document or a ZIP archive'],
  [/^\xd0\xcf.\xe0/s, 'an old or password-protected Office file'],
  [/^[^ -~]\x8b[^ -~]/, 'compressed with gzip'],
  [/^%PDF-/, 'a PDF'],
  [/^\{\\rtf/, 'rich text (RTF)'],
  [/^SQLite format 3/, 'a database'],
  [/^\xff\xfe\0\0|^\0\0\xfe\xff/, 'encoded as UTF-32'],
  [/^(?:\xef\xbb\xbf)?\s*<(?:\?xml|!doctype|html|table)[\s>]/i, 'HTML or XML'],
];

export function isZip(bytes: Buffer): boolean {
  return bytes.toString('hex', 0, 4) === '504b0304';
}

/** Throws if a file that should be plain text is something else. */
export function checkPlainText(bytes: Buffer, name: string, remedy: string): void {
  const head = bytes.toString('latin1', 0, 100);
  const kind = KINDS.find(([signature]) => signature.test(head))?.[1];
  if (kind) throw new GannetError('invalid_request', `${name} is ${kind}. ${remedy}`);
}
