export type Mode = 'scrape' | 'crawl' | 'batch' | 'flow' | 'reviews' | 'scraper' | 'learn';
export type Extraction = 'none' | 'records' | 'product' | 'article' | 'reviews' | 'fields' | 'model';

/** A page to learn from. `values` go with the draft's `fieldNames`, and `json` stands in for both. */
export type Example = { url: string; values: string[]; json: string };

/** The form as it was typed. The modes share it, so that a URL or an option follows the user between them. */
export type Draft = {
  mode: Mode;
  url: string;
  urls: string;

  /** Null until the user chooses. See `extractionOf`. */
  extraction: Extraction | null;
  fields: string;
  itemSelector: string;
  prompt: string;
  schema: string;

  engine: 'auto' | 'http' | 'browser';
  onlyMainContent: boolean;
  screenshot: boolean;
  scroll: boolean;
  waitFor: string;
  timeoutSeconds: string;
  excludeTags: string;
  actions: string;
  moreOptions: string;

  maxPages: string;
  depth: string;
  include: string;
  exclude: string;

  flow: string;
  variables: string;

  maxReviews: string;
  scraper: string;
  version: string;

  exampleForm: 'fields' | 'json';
  fieldNames: string[];
  examples: Example[];
  /** The page to offer for trying the recipe on. */
  trialUrl: string;
};

export const NEW_EXAMPLE: Example = { url: '', values: [], json: '' };

export const NEW_DRAFT: Draft = {
  mode: 'scrape',
  url: '',
  urls: '',
  extraction: null,
  fields: '',
  itemSelector: '',
  prompt: '',
  schema: '',
  engine: 'auto',
  onlyMainContent: true,
  screenshot: true,
  scroll: false,
  waitFor: '',
  timeoutSeconds: '',
  excludeTags: '',
  actions: '',
  moreOptions: '',
  maxPages: '25',
  depth: '',
  include: '',
  exclude: '',
  flow: '',
  variables: '',
  maxReviews: '',
  scraper: 'product',
  version: '',
  exampleForm: 'fields',
  fieldNames: ['name', 'price'],
  examples: [NEW_EXAMPLE],
  trialUrl: '',
};

export type TextKey = { [Key in keyof Draft]: string extends Draft[Key] ? Key : never }[keyof Draft];

/** What each part of the form is given. */
export type Editor = {
  draft: Draft;
  change: (changes: Partial<Draft>) => void;
  /** The props that tie a text field to a key of the draft. */
  bind: (key: TextKey) => { value: string; onChange: (value: string) => void };
};

/** A scrape looks for records unasked. A job does not, since most of a site's pages have none. */
export function extractionOf({ extraction, mode }: Draft): Extraction {
  return extraction ?? (mode === 'scrape' ? 'records' : 'none');
}

/** On the way to learning, the URL in hand becomes the first example, if that has none. */
export function changed(draft: Draft, changes: Partial<Draft>): Draft {
  const next = { ...draft, ...changes };
  const [first, ...others] = next.examples;
  if (changes.mode !== 'learn' || !first || first.url) return next;
  return { ...next, examples: [{ ...first, url: next.url }, ...others] };
}
