// A client's review desk on a real database, and short ways to fill it.
import { GannetError, Operation } from '../../src/core/index.js';
import { openDesk } from '../../src/reviews/index.js';
import { BUSINESS } from './collected.js';
import { openStore, sqliteDatabase, type TestDatabase } from './store.js';

export const DAY_MS = 86_400_000;
export const HOUR_MS = 3_600_000;

export const NO_MODEL = {
  get: () => Promise.reject(new GannetError('model_unavailable', 'No model is set.')),
};

/** The date so many days from now. */
export const inDays = (days: number) => new Date(Date.now() + days * DAY_MS).toISOString().slice(0, 10);

export type TestDesk = Awaited<ReturnType<typeof openTestDesk>>;

/** The desk of the client "alice". Each call stands for another node on the database. */
export async function openTestDesk(database: TestDatabase = sqliteDatabase(), models = NO_MODEL) {
  const store = await openStore(database);
  const desk = await openDesk({ store, models }, 'alice');
  return {
    ...desk,
    store,
    /** Adds a review of the business "cafe" with one span, by default a complaint about slow service. */
    async say({ review = {}, ...span } = {}) {
      const { review_id } = await desk.reviews.create({
        source: 'custom',
        business_id: 'cafe',
        review_text: 'The service was slow.',
        ...review,
      });
      const usual = { span_text: 'service', primary_code: 'J1.02', valence: 'V-', intensity: 'I2' } as const;
      return desk.spans.create({ review_id, ...usual, ...span });
    },
    /** Oldest first. */
    allIssues: async () => (await desk.issues.list({ sort: 'created_asc', limit: 100 })).data,
    async resolve(id: string) {
      const { state } = await desk.issues.get(id);
      if (state === 'DETECTED') await desk.issues.transition(id, { to_state: 'ACKNOWLEDGED' });
      await desk.issues.transition(id, { to_state: 'IN_PROGRESS' });
      return desk.issues.transition(id, { to_state: 'RESOLVED' });
    },
    keep: (reviews, options = {}) =>
      Operation.run({}, (operation) =>
        desk.collections.keep(BUSINESS, reviews, { source: 'page', ...options }, operation),
      ),
    /** Subscribes to events, and gives a way to read those that have entered the outbox since. */
    async listen(...events: string[]) {
      await database.query(`insert into webhooks (id, client_id, subject, url, events, format, sealed, created_at)
        values ('wh', 'alice', '', 'http://127.0.0.1/', '${JSON.stringify(events)}', 'standard', '', 0)`);
      return async () =>
        (await database.query('select body from deliveries order by id')).map(({ body }) => JSON.parse(body));
    },
  };
}
