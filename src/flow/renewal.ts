import { GannetError } from '../core/index.js';
import type { Renewal, SessionKey } from '../net/index.js';
import { parseFlow } from './parse-flow.js';
import { type RunEnvironment, runFlow } from './run-flow.js';

/** Signs a session in again with its flow. Throws if that fails. */
export async function renewSession(
  { client, name }: SessionKey,
  { flow, variables = {} }: Renewal,
  environment: RunEnvironment,
): Promise<void> {
  const result = await runFlow(
    parseFlow(flow, variables),
    { session: name },
    { ...environment, client, isRenewal: true },
  );
  if (result.status === 'failed')
    throw new GannetError(result.error.code, result.error.message.replace(/\n.*/s, ''));
}
