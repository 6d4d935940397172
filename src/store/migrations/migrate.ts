import { sql } from 'kysely';
import { GannetError, VERSION } from '../../core/index.js';
import type { Database } from '../database.js';
import { jobs } from './001-jobs.js';
import { clients } from './002-clients.js';
import { webhooks } from './003-webhooks.js';
import { sessions } from './004-sessions.js';
import { proxies } from './005-proxies.js';
import { operations } from './006-operations.js';
import { sharing } from './007-sharing.js';
import { reviews } from './008-reviews.js';
import { steadyPlans } from './009-steady-plans.js';
import { cluster } from './010-cluster.js';

/** A migration's number is its place here, from 1. Once released, it is never changed. */
const MIGRATIONS = [
  jobs,
  clients,
  webhooks,
  sessions,
  proxies,
  operations,
  sharing,
  reviews,
  steadyPlans,
  cluster,
];

/** Brings the schema up to date, all or nothing. Of processes that start together, one does the work. */
export function migrate(database: Database): Promise<void> {
  return database.sql.transaction().execute(async (transaction) => {
    await database.lockSchema(transaction);
    await sql`create table if not exists migrations (version integer primary key, applied_at bigint not null)`.execute(
      transaction,
    );
    const applied = await transaction.selectFrom('migrations').select('version').execute();
    const current = Math.max(0, ...applied.map(({ version }) => version));
    if (current > MIGRATIONS.length) {
      const message = `The database has schema ${current}, and Gannet ${VERSION} knows only up to ${MIGRATIONS.length}: a newer Gannet has used it. Upgrade this one.`;
      throw new GannetError('storage_failed', message, { retryable: false });
    }
    for (const [index, migration] of [...MIGRATIONS.entries()].slice(current)) {
      for (const statement of migration(database.ddl)) await statement.execute(transaction);
      await transaction
        .insertInto('migrations')
        .values({ version: index + 1, applied_at: Date.now() })
        .execute();
    }
  });
}
