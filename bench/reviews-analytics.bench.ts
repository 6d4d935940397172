// How soon the built server answers about many reviews, over HTTP. Build first.
// Usage: npm run bench -- reviews-analytics [REVIEWS] [URL_OF_AN_EMPTY_POSTGRES_DATABASE]
import { Store } from '../src/store/index.js';
import { CLIENT, seedReviews } from './reviews-analytics/seed.js';
import { report, timed, withServer } from './server/process.js';

const [count = '100000', databaseUrl] = process.argv.slice(2);
const TIMES = 5;
const SECRET = 'a secret that only this benchmark uses';
const RANGE = 'from=2022-02-10&to=2025-11-19';

const PATHS = [
  ...['overview', 'summary', 'trends'].flatMap((name) =>
    ['', RANGE, 'business_id=business-0', `business_id=business-0&${RANGE}`].map(
      (filter) => `/analytics/${name}?${filter}`,
    ),
  ),
  '/analytics/overview?granularity=day',
  '/analytics/trends?granularity=day',
  '/analytics/trends?granularity=month&metrics=span_count,issue_count',
  `/analytics/trends?domain=J&${RANGE}`,
  '/businesses?limit=100',
  '/reviews?include_spans=true&business_id=business-0',
  '/reviews?has_spans=false&source=yelp',
  '/spans?primary_code=J1.02&valence=V-&intensity=I3',
  '/spans?comparative=CR-S',
  '/issues?state=DETECTED&domain=J',
];

async function prepare(dataDir: string) {
  const store = await Store.open(databaseUrl ? { databaseUrl, secret: SECRET } : { dataDir });
  const startedAt = performance.now();
  await seedReviews(store, Number(count)).finally(() => store.close());
  console.log(`Stored the reviews in ${((performance.now() - startedAt) / 1000).toFixed(0)} s.`);
}

if (databaseUrl) Object.assign(process.env, { GANNET_DATABASE_URL: databaseUrl, GANNET_SECRET: SECRET });

await withServer(
  async (admin) => {
    const urt = admin.urt.of(CLIENT);
    console.log((await urt.analytics.summary()).totals);
    const {
      data: [issue],
    } = await urt.issues.list().page();
    const {
      data: [review],
    } = await urt.reviews.list({ to: '2021-06-01' }).page();
    const call = { headers: { 'x-gannet-client': CLIENT } };
    for (const path of [...PATHS, `/issues/${issue?.issue_id}`, `/spans?review_id=${review?.review_id}`]) {
      const timesMs: number[] = [];
      while (timesMs.length < TIMES)
        await timed(timesMs, async () =>
          (await admin.transport.open('GET', `/urt/v1${path}`, call)).arrayBuffer(),
        );
      report(path, timesMs);
    }
  },
  { prepare },
);
