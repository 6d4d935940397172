import { isRecord, pointerTo } from '../../../core/index.js';
import { type Scalar, sameValue } from '../../finder/index.js';
import { isBlank, isScalar } from './sample.js';

/** A value of an example that a recipe does not give back. `expected` is null where there should be none. */
export type Difference = { pointer: string; expected: Scalar | null; read: unknown };

/** Compares what was read with an example. A list may go on past the example's items, unless that has none. */
export function differences(expected: unknown, read: unknown, pointer = ''): Difference[] {
  if (expected === undefined) return [];
  if (isBlank(expected) || (Array.isArray(expected) && expected.length === 0)) {
    return isNothing(read) ? [] : [{ pointer, expected: null, read }];
  }
  if (isScalar(expected)) {
    const value = Array.isArray(read) ? read[0] : read;
    return sameValue(value, expected) ? [] : [{ pointer, expected, read: value ?? null }];
  }
  return Object.entries(expected as object).flatMap(([key, member]) =>
    differences(member, memberOf(read, key), pointerTo(pointer, key)),
  );
}

export function memberOf(value: unknown, key: string): unknown {
  const isContainer = isRecord(value) || Array.isArray(value);
  return isContainer && Object.hasOwn(value, key) ? Reflect.get(value, key) : undefined;
}

function isNothing(value: unknown): boolean {
  return isRecord(value) || Array.isArray(value) ? Object.values(value).every(isNothing) : isBlank(value);
}
