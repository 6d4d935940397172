// Five years of made-up reviews, kept as a collection keeps them. Only the classifier is a stand-in: it
// spreads spans evenly over every subcode, which leaves the totals less to merge than real reviews do.
import { Operation } from '../../src/core/index.js';
import type { Classification } from '../../src/reviews/classify/schema.js';
import { ReviewDesk } from '../../src/reviews/records/desk.js';
import { RoutingTable } from '../../src/reviews/routing/routing-table.js';
import { formatUsn, loadTaxonomy } from '../../src/reviews/taxonomy/index.js';
import type { Store } from '../../src/store/index.js';
import { BUSINESS, collected } from '../../test/support/collected.js';
import { seededRandom } from '../main-content/random.js';

export const CLIENT = 'bench';

const BUSINESSES = 21;
const END = Date.UTC(2026, 0, 1);
const PERIOD_MS = END - Date.UTC(2021, 0, 1);
const TEXT = 'We came on a weekday, waited a while for a table, and thought the food worth it. '.repeat(3);

const random = seededRandom(1);
const pick = <T>(choices: readonly T[]) => choices[Math.floor(random() * choices.length)] as T;

function classificationOf(codes: string[]): Classification {
  const spans = Array.from({ length: pick([1, 2, 3, 4, 5]) }, (_, index) => {
    const coding = {
      profile: 'standard',
      primary_code: pick(codes),
      valence: pick(['V+', 'V+', 'V+', 'V+', 'V+', 'V-', 'V-', 'V-', 'V0', 'V+-'] as const),
      intensity: pick(['I1', 'I2', 'I3'] as const),
    } as const;
    const [char_start, char_end] = [40 * index, 40 * index + 38];
    return {
      ...coding,
      span_text: TEXT.slice(char_start, char_end),
      char_start,
      char_end,
      span_order: index + 1,
      primary_tier: 3 as const,
      secondary_codes: [],
      confidence_score: 0.9,
      annotation_source: 'rule' as const,
      usn: formatUsn(coding),
    };
  });
  return { status: 'completed', spans, warnings: [] };
}

/** The first business has half of the reviews. */
export async function seedReviews(store: Store, count: number) {
  const [taxonomy, routing] = await Promise.all([loadTaxonomy(), RoutingTable.load()]);
  const codes = taxonomy.subcodes.map(({ subcode }) => subcode);
  const classifier = { version: 'stand-in', classify: async () => classificationOf(codes) };
  const desk = new ReviewDesk({
    store,
    client: CLIENT,
    actor: CLIENT,
    taxonomy,
    routing,
    classifier,
    usesModel: false,
  });
  for (let index = 0; index < BUSINESSES; index++) {
    const length = Math.round(count / 2 / (index === 0 ? 1 : BUSINESSES - 1));
    const reviews = Array.from({ length }, (_, age) =>
      collected(String(age), TEXT, {
        rating: pick([1, 2, 3, 4, 4, 5, 5, 5]),
        publishedAt: new Date(END - (PERIOD_MS * (age + random())) / length).toISOString(),
      }),
    );
    const business = { ...BUSINESS, businessId: `business-${index}`, name: `Business ${index}` };
    await Operation.run({}, (operation) =>
      desk.collections.keep(business, reviews, { source: 'file', classify: {} }, operation),
    );
  }
}
