import { isRecord } from '../../../core/index.js';
import type { Scalar, Scope, ValueFinder } from '../../finder/index.js';

/** What one example gives for one field: in a whole page, or in one item of a list. */
export type Sample<Value = unknown> = { finder: ValueFinder; scope: Scope; value: Value };

export function isBlank(value: unknown): boolean {
  return value === null || value === undefined || (typeof value === 'string' && value.trim() === '');
}

export function isScalar(value: unknown): value is Scalar {
  return !isBlank(value) && typeof value !== 'object';
}

/** The values inside a value, however deep. */
export function scalarsOf(value: unknown): Scalar[] {
  if (Array.isArray(value) || isRecord(value)) return Object.values(value).flatMap(scalarsOf);
  return isScalar(value) ? [value] : [];
}

/** The `count` cheapest of some candidates, cheapest first. */
export function cheapest<T extends { cost: number }>(candidates: Iterable<T>, count = Infinity): T[] {
  return [...candidates].sort((a, b) => a.cost - b.cost).slice(0, count);
}
