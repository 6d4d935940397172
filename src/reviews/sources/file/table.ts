import { basename, extname } from 'node:path';
import {
  decodeText,
  GannetError,
  isRecord,
  type Operation,
  parseJsonOrLines,
  tableOf,
} from '../../../core/index.js';
import { numbersIn, parseBoolean } from '../../../extract/index.js';
import { type Draft, draftOf } from '../draft.js';
import type { Harvest } from '../harvest.js';
import { jsonOf } from '../json.js';
import { COLUMN_NAMES, Columns, type Field } from './columns.js';
import { momentsOf, type Reading, ratingsOf } from './values.js';

export type SavedFile = { name: string; bytes: Buffer; savedAt: Date; language?: string };

/** Reads an export with a row for each review. */
export async function readReviewTable(
  file: SavedFile,
  harvest: Harvest,
  operation: Operation,
): Promise<void> {
  const table = await tableOf(file.bytes, file.name, { columns: COLUMN_NAMES, listKey: 'reviews' });
  const columns = new Columns(table.rows);
  if (table.rows.length === 0)
    throw new GannetError(
      'invalid_request',
      `${file.name} has no rows under its header. Add a row for each review.`,
    );
  if (columns.keyOf('text') === undefined)
    throw new GannetError(
      'invalid_request',
      `${file.name} has no column for the text of the reviews, only: ${table.columns.slice(0, 20).join(', ').slice(0, 500)}. Name it "text".`,
    );

  const names = [...new Set(columns.valuesOf('business').filter(Boolean))];
  if (names.length > 1)
    operation.warn(
      'several_businesses',
      `The file names ${names.length} businesses, and all their reviews are kept as one's. Split it to keep them apart.`,
    );
  const name =
    businessIn(file.bytes) ??
    (names.length === 1 ? names[0] : undefined) ??
    basename(file.name, extname(file.name));
  harvest.describe('file', `file ${name.toLowerCase()}`, { name });

  const drafts = draftsOf(columns, file, operation);
  const reviews = drafts.filter(({ text, title, rating }) => (text ?? title ?? rating) !== null);
  if (reviews.length < drafts.length)
    operation.warn(
      'rows_skipped',
      `Left out the rows with neither a text nor a rating: ${drafts.length - reviews.length}.`,
    );
  const added = await harvest.add(reviews);
  if (added < reviews.length && !harvest.stoppedBy)
    operation.warn(
      'duplicate_reviews',
      `Left out the rows that repeat an earlier one: ${reviews.length - added}.`,
    );
}

/** From `{ business, reviews }`, as Gannet prints it. */
function businessIn(bytes: Buffer): string | undefined {
  const whole = /^\s*\{/.test(decodeText(bytes.subarray(0, 100)))
    ? looseJsonOf(decodeText(bytes))
    : undefined;
  if (!isRecord(whole) || !Array.isArray(whole.reviews)) return undefined;
  const name = isRecord(whole.business) ? whole.business.name : whole.business;
  return typeof name === 'string' ? name : undefined;
}

/** The table has been read by now, so this is JSON or JSON Lines, perhaps with comments. */
function looseJsonOf(text: string): unknown {
  return jsonOf(text) ?? parseJsonOrLines(text, 'The file');
}

function draftsOf(columns: Columns, { name, savedAt, language }: SavedFile, operation: Operation): Draft[] {
  const published = momentsOf(columns.valuesOf('published'), savedAt, language);
  const replied = momentsOf(columns.valuesOf('replied'), savedAt, language);
  const { ratings, scale } = ratingsOf(columns.valuesOf('rating'));
  const warnOfProblems = (code: string, readings: Reading<unknown>[]): void => {
    const faults = readings.flatMap(({ problem }, index) =>
      problem ? { problem, line: columns.rows[index]?.line } : [],
    );
    const others = faults.length > 1 ? ` Rows like it: ${faults.length - 1}.` : '';
    if (faults[0])
      operation.warn(code, `${name}, line ${faults[0].line}: ${faults[0].problem} It is left null.${others}`);
  };
  warnOfProblems('unreadable_date', published);
  warnOfProblems('unreadable_date', replied);
  warnOfProblems('unreadable_rating', ratings);
  if (scale !== 5)
    operation.warn(
      'ratings_rescaled',
      `The ratings were taken to be out of ${scale}, and are given out of 5.`,
    );

  return columns.rows.map(({ cells }, index) => {
    const cell = (field: Field): string | undefined => cells.get(columns.keyOf(field) ?? '\0');
    const count = (field: Field): number | undefined => numbersIn(cell(field) ?? '')[0]?.readings[0];
    const guide = cell('isLocalGuide');
    const date = published[index];
    return draftOf('file', {
      reviewId: cell('reviewId'),
      author: {
        name: cell('author'),
        profileUrl: cell('profileUrl'),
        isLocalGuide: guide === undefined ? undefined : parseBoolean(guide).value,
        reviewCount: count('reviewCount'),
        photoCount: count('photoCount'),
      },
      rating: ratings[index]?.value,
      title: cell('title'),
      text: cell('text'),
      language: cell('language'),
      published: { text: date?.value || date?.problem ? cell('published') : undefined, moment: date?.value },
      photos: cell('photos')
        ?.match(/https?:\/\/[^\s",;|\]]+/g)
        ?.map((url) => ({ url, caption: null })),
      reply: { text: cell('reply'), moment: replied[index]?.value },
    });
  });
}
