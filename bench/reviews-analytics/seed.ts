// Five years of made-up reviews. They pass through the code that keeps all reviews, totals and issues, in
// large transactions. Their spans are spread evenly over every subcode, which leaves the totals less to
// merge than real reviews do.
import type { Classification } from '../../src/reviews/classify/schema.js';
import { classified } from '../../src/reviews/records/classified.js';
import type { Entry } from '../../src/reviews/records/entry.js';
import { orderedUuid } from '../../src/reviews/records/ids.js';
import { Revision } from '../../src/reviews/records/revision.js';
import { RoutingTable } from '../../src/reviews/routing/routing-table.js';
import { formatUsn, loadTaxonomy } from '../../src/reviews/taxonomy/index.js';
import type { Store } from '../../src/store/index.js';
import { seededRandom } from '../main-content/random.js';

export const CLIENT = 'bench';

const BUSINESSES = 21;
const PER_TRANSACTION = 2000;
const END = Date.UTC(2026, 0, 1);
const PERIOD_MS = END - Date.UTC(2021, 0, 1);
const TEXT = 'We came on a weekday, waited a while for a table, and thought the food worth it. '.repeat(3);

const random = seededRandom(1);
const pick = <T>(choices: readonly T[]) => choices[Math.floor(random() * choices.length)] as T;

function classificationOf(codes: string[]): Classification {
  const spans = Array.from({ length: pick([1, 2, 3, 4, 5]) }, (_, index) => {
    const [char_start, char_end] = [40 * index, 40 * index + 38];
    const span = {
      profile: 'standard' as const,
      primary_code: pick(codes),
      valence: pick(['V+', 'V+', 'V+', 'V+', 'V+', 'V-', 'V-', 'V-', 'V0', 'V+-'] as const),
      intensity: pick(['I1', 'I2', 'I3'] as const),
      span_text: TEXT.slice(char_start, char_end),
      char_start,
      char_end,
      span_order: index + 1,
      primary_tier: 3 as const,
      secondary_codes: [],
      confidence_score: 0.9,
      annotation_source: 'rule' as const,
    };
    return Object.assign(span, { usn: formatUsn(span) });
  });
  return { status: 'completed', spans, warnings: [] };
}

/** The first business has half of the reviews. */
function entryOf(revision: Revision, writtenAt: number): Entry {
  const review = {
    review_id: orderedUuid(Date.now()),
    source: 'google' as const,
    business_id: `business-${random() < 0.5 ? 0 : Math.ceil(random() * (BUSINESSES - 1))}`,
    review_text: TEXT,
    star_rating: pick([1, 2, 3, 4, 4, 5, 5, 5]),
    review_date: new Date(writtenAt).toISOString().slice(0, 10),
    span_count: 0,
    created_at: revision.time,
    updated_at: revision.time,
  };
  return { review, spans: [], seq: revision.nextSeq(), writtenAt, earliestAt: writtenAt };
}

export async function seedReviews(store: Store, count: number) {
  const [taxonomy, routing] = await Promise.all([loadTaxonomy(), RoutingTable.load()]);
  const codes = taxonomy.subcodes.map(({ subcode }) => subcode);
  for (let first = 0; first < count; first += PER_TRANSACTION)
    await Revision.run({ store, client: CLIENT, routing }, async (revision) => {
      for (let index = first; index < Math.min(count, first + PER_TRANSACTION); index++) {
        const entry = entryOf(revision, Math.floor(END - PERIOD_MS * (1 - (index + random()) / count)));
        const reading = { ...classificationOf(codes), threshold: 0.7 };
        await revision.replace(undefined, classified(revision, entry, reading));
      }
    });
}
