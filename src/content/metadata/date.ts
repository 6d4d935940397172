import type { Clues } from './clues.js';
import { type LinkedEntity, linkedText } from './linked-data.js';

export function publishedAtOf(
  clues: Clues,
  entities: LinkedEntity[],
  url: string | undefined,
): string | undefined {
  return (
    linkedText(entities, 'datePublished') ??
    clues.meta('article:published_time', 'date') ??
    url?.match(/\d{4}-\d\d-\d\d/)?.[0]
  );
}

export function modifiedAtOf(clues: Clues, entities: LinkedEntity[]): string | undefined {
  return linkedText(entities, 'dateModified') ?? clues.meta('article:modified_time');
}
