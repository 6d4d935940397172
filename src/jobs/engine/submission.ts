import { z } from 'zod';
import { GannetError, invalidInput, isRecord, parseInput } from '../../core/index.js';
import type { NewJob } from '../../store/index.js';
import { type Caller, isTrusted, type Origin } from '../caller.js';
import { MAX_IDEMPOTENCY_KEY_LENGTH } from '../limits.js';
import { submissionShape } from '../schema.js';
import type { EngineContext } from './context.js';

const submissionSchema = z.object(submissionShape);

export type Submission = {
  /** What every type of job takes. */
  common: z.output<typeof submissionSchema>;
  /** The rest, for the job's type to check. */
  request: unknown;
};

/** Throws `forbidden` for what only an admin may ask. */
export function splitSubmission(caller: Caller, given: unknown): Submission {
  if (!isRecord(given)) return { common: {}, request: given };
  const request = Object.fromEntries(
    Object.entries(given).filter(([key]) => !Object.hasOwn(submissionShape, key)),
  );
  if (request.robots === false && !isTrusted(caller)) {
    throw new GannetError('forbidden', 'Only an admin key may switch robots.txt off. Leave out `robots`.', {
      details: { problems: [{ path: 'robots', message: 'only an admin key may set it to false.' }] },
    });
  }
  return { common: parseInput(submissionSchema, given, 'job'), request };
}

/** Call it once `request` has been checked. */
export function idempotencyOf(
  { store }: EngineContext,
  { idempotencyKey: key }: Origin,
  request: unknown,
): NewJob['idempotency'] {
  if (key === undefined) return undefined;
  if (key.length === 0 || key.length > MAX_IDEMPOTENCY_KEY_LENGTH || /\p{Cc}/u.test(key)) {
    const message = `give 1 to ${MAX_IDEMPOTENCY_KEY_LENGTH} characters, such as a UUID.`;
    throw invalidInput('Idempotency-Key', [{ path: '', message }]);
  }
  const inOrder = (_key: string, value: unknown): unknown =>
    isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
  return { key, digest: store.vault.fingerprint(JSON.stringify(request, inOrder)) };
}
