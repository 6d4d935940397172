import { pointerTo, type Warning } from '../../../core/index.js';
import type { Evidence, Extraction } from '../../evidence.js';
import { nothingFound, report } from '../finding.js';
import { MAX_RECORDS } from '../limits.js';
import { PageView } from '../page-view.js';
import { readCards } from './cards.js';
import { mainItemsOf } from './choice.js';
import { nextPageOf } from './next-page.js';
import { headerOf, readTable } from './table.js';

const NO_RECORDS =
  'The page has no list of alike items. If a script adds them, use the browser engine; otherwise give "fields" with an "itemSelector".';
const TOO_MANY: Warning = {
  code: 'too_many_records',
  message: `Only the first ${MAX_RECORDS} records were read. For more, give "fields" with an "itemSelector".`,
};

/** The page's main repeated items, and the address of the next page of them. */
export function readRecords(page: PageView): Extraction {
  const list = listOf(page) ?? listWithoutScripts(page) ?? nothingFound('records_not_found', NO_RECORDS, []);
  const nextPageUrl = nextPageOf(page);
  return { ...list, ...(nextPageUrl && { nextPageUrl }) };
}

/** Some pages that scripts build keep a plain copy in `noscript`. */
function listWithoutScripts({ document }: PageView): Extraction | undefined {
  return /<noscript/i.test(document.html) ? listOf(new PageView(document, document.root)) : undefined;
}

function listOf(page: PageView): Extraction | undefined {
  const items = mainItemsOf(page);
  if (!items) return undefined;
  const header = headerOf(items);
  const records =
    (header && readTable(page, header, items)) ?? readCards(page, items.slice(0, MAX_RECORDS + 1));
  const evidence: Record<string, Evidence> = {};
  const data = records
    .slice(0, MAX_RECORDS)
    .map((record, index) => report(page.document, record, evidence, pointerTo('', index)));
  return { data, evidence, warnings: records.length > MAX_RECORDS ? [{ ...TOO_MANY }] : [] };
}
