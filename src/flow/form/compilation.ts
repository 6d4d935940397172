import { GannetError, nearest, type Problem } from '../../core/index.js';
import type { Step } from '../language/step.js';
import { type Values, valueNamed } from '../runtime/memory.js';
import type { RetryConfig } from './common-schema.js';

/** What is learned and found wrong while one file is compiled for one set of data. */
export class Compilation {
  readonly problems: Problem[] = [];
  readonly secrets: string[] = [];
  readonly uploads: string[] = [];
  /** Absent when only the file is being checked. */
  readonly data: Values | undefined;
  readonly strict: boolean;

  constructor(data: Values | undefined, strict: boolean) {
    this.data = data;
    this.strict = strict;
  }

  peek(key: string): unknown {
    return this.data && valueNamed(this.data, key);
  }

  /** The value under `key` as `read` understands it. Gives nothing for null, and nothing after noting a fault. */
  take<T>(key: string, path: string, read: (value: unknown) => T): T | undefined {
    const value = this.peek(key);
    if (value === undefined && this.data) this.problems.push({ path, message: this.lackOf(key) });
    if (value === undefined || value === null) return undefined;
    try {
      return read(value);
    } catch (error) {
      if (!(error instanceof GannetError)) throw error;
      this.problems.push({ path, message: `the value of "${key}": ${error.message}` });
      return undefined;
    }
  }

  lackOf(key: string): string {
    const match = nearest(key, Object.keys(this.data ?? {}));
    return `the data has no "${key}". ${match ? `Did you mean "${match}"? ` : ''}Add it, as null to skip the field.`;
  }
}

export function retryOf(config: RetryConfig): Step['retry'] {
  if (!config) return undefined;
  return {
    maxAttempts: config.max_attempts,
    baseDelayMs: config.base_delay_ms ?? 500,
    backoffMultiplier: config.backoff_multiplier ?? 1.5,
  };
}

/** A pause that the file asked for, as the language's own `wait` step. */
export function pauseStep(duration: number | null | undefined, path: string): Step[] {
  return duration ? listOf({ type: 'wait', path, duration }) : [];
}

/** One step, with the keys of its own type. */
export function listOf(step: Step & Record<string, unknown>): Step[] {
  return [step];
}
