import { ROWS_PER_READ } from '../limits.js';
import { Alarm } from './alarm.js';
import { type Notices, POLL_MS } from './notices.js';

/** Reads the rows after `after`, in order. Only an empty list means that there are no more. */
export type ReadRows<Row> = (range: { after: number; limit: number }) => Promise<Row[]>;

/** The rows that there are now, holding only a few at a time. */
export async function* allRows<Row extends { seq: number }>(
  read: ReadRows<Row>,
  after = 0,
): AsyncGenerator<Row> {
  for (let last = after; ; ) {
    const rows = await read({ after: last, limit: ROWS_PER_READ });
    if (rows.length === 0) return;
    last = rows.at(-1)?.seq ?? last;
    yield* rows;
  }
}

export type Watch = { notices: Notices; jobId?: string; isOver(): Promise<boolean>; signal?: AbortSignal };

/** The rows that there are and those still to come. A slow reader falls behind in the database, not in memory. */
export async function* followRows<Row extends { seq: number }>(
  read: ReadRows<Row>,
  after: number,
  watch: Watch,
): AsyncGenerator<Row> {
  const alarm = new Alarm();
  const stopListening = watch.notices.onProgress(watch.jobId, alarm.ring);
  watch.signal?.addEventListener('abort', alarm.ring);
  try {
    for (let last = after; !watch.signal?.aborted; await alarm.sleep(POLL_MS)) {
      // Asked first, so that no row can come between the last read and the end.
      const isOver = await watch.isOver();
      for await (const row of allRows(read, last)) {
        if (watch.signal?.aborted) return;
        last = row.seq;
        yield row;
      }
      if (isOver) return;
    }
  } finally {
    stopListening();
    watch.signal?.removeEventListener('abort', alarm.ring);
  }
}
