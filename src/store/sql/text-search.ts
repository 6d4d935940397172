import { type RawBuilder, sql } from 'kysely';
import { storable } from '../database.js';

const literal = (text: string): string => storable(text).replace(/[!%_]/g, '!$&');

/** In any letter case, though SQLite knows only that of ASCII. */
export function contains(column: string, text: string): RawBuilder<boolean> {
  return sql`lower(${sql.ref(column)}) like lower(${`%${literal(text)}%`}) escape '!'`;
}

/** The column's JSON is an error or a reason with this code. */
export function hasCode(column: string, code: string): RawBuilder<boolean> {
  return contains(column, `"code":${JSON.stringify(code)}`);
}

/** The job's tallies count this code among `errors`, which come just before `skips`. */
export function talliesError(code: string): RawBuilder<boolean> {
  return sql`tallies like ${`%${literal(JSON.stringify(code))}:%},"skips":%`} escape '!'`;
}
