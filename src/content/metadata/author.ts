import { isRecord } from '../../core/index.js';
import type { Clues } from './clues.js';
import { type LinkedEntity, textIn } from './linked-data.js';

export function authorOf(clues: Clues, entities: LinkedEntity[]): string | undefined {
  const author = entities.find((entity) => entity.properties.author)?.properties.author;
  return textIn(isRecord(author) ? author.name : author) ?? clues.meta('author');
}
