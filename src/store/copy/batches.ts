import { ROWS_PER_STATEMENT } from '../database.js';
import type { Row } from './folder.js';

/** A batch ends with the row that passes this size. */
const BATCH_BYTES = 8_000_000;
/** PostgreSQL takes no more in one statement. */
const MAX_PARAMETERS = 65_535;

export async function* batchesOf(rows: AsyncIterable<Row>): AsyncIterable<Row[]> {
  let batch: Row[] = [];
  let bytes = 0;
  for await (const row of rows) {
    const values = Object.values(row);
    batch.push(row);
    for (const value of values)
      if (typeof value === 'string' || value instanceof Uint8Array) bytes += value.length;
    const isFull = batch.length === ROWS_PER_STATEMENT || (batch.length + 1) * values.length > MAX_PARAMETERS;
    if (!isFull && bytes < BATCH_BYTES) continue;
    yield batch;
    batch = [];
    bytes = 0;
  }
  if (batch.length > 0) yield batch;
}
