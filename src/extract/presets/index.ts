import type { HtmlDocument } from '../../content/index.js';
import type { Extraction } from '../evidence.js';
import { readArticle } from './article.js';
import { PageView } from './page-view.js';
import { readProduct } from './product/index.js';
import { readRecords } from './records/index.js';
import { readReviews } from './reviews/index.js';
import type { PresetName } from './schema.js';

const PRESETS: Record<PresetName, (page: PageView) => Extraction> = {
  product: readProduct,
  article: readArticle,
  records: readRecords,
  reviews: readReviews,
};

export function readPreset(document: HtmlDocument, name: PresetName): Extraction {
  return PRESETS[name](new PageView(document));
}
