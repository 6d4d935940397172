import { type Clues, labelOf } from './clues.js';
import { type LinkedEntity, linkedText } from './linked-data.js';

type Site = { siteName: string | undefined; url: string | undefined };

export function titleOf(clues: Clues, entities: LinkedEntity[], site: Site): string | undefined {
  const declared = clues.meta('og:title') ?? linkedText(entities, 'headline') ?? clues.title;
  const title = declared || clues.headings.map(labelOf).find(Boolean);
  return site.siteName && title?.endsWith(` | ${site.siteName}`)
    ? title.slice(0, -site.siteName.length - 3)
    : title;
}
