/** What can be made from a document alone, with no browser. */
export const CONTENT_FORMATS = [
  'markdown',
  'text',
  'html',
  'rawHtml',
  'links',
  'images',
  'tables',
  'structured',
] as const;

export type ContentFormat = (typeof CONTENT_FORMATS)[number];
