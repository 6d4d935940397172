import type { Trail } from '../plan.js';

/** `cut` says why a link is not followed. `trail` is handed on to the linked page. */
export type Verdict = { cut?: string; defer?: boolean; trail?: Trail };

export type Visit = {
  url: URL;
  /** The page's links within the crawl's scope. */
  links: URL[];
  trail: Trail;
  duplicate: boolean;
  outline: string | undefined;
};

/** Looks at a page once, and returns the judge of its links, unless it has nothing to say about any. */
export type Trap = (visit: Visit) => ((link: URL) => Verdict | undefined) | undefined;

export function segmentsOf(url: URL): string[] {
  return url.pathname.split('/').filter(Boolean);
}

/** Whether a parameter says which thing to show. Such a parameter is neither a filter nor a session. */
export function isIdentifier(name: string): boolean {
  return /^(?:p|t|v|ids?|uuid|guid|sku|slug|title|item|product|post|article|doc)$|[-_]id$|[a-z]I[dD]$/.test(
    name,
  );
}

export function isPaging(name: string): boolean {
  return /^(?:page(?:d|[-_]?n(?:o|r|um(?:ber)?))?|pg|offset|start|skip|from|cursor|after|seite|pagina)$/i.test(
    name,
  );
}
