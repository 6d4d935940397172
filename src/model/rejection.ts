import { GannetError } from '../core/index.js';

const MAX_QUOTED = 300;

const NO_CREDIT = /insufficient_quota|credit balance|insufficient credits|billing_hard_limit/i;
const NO_SUCH_MODEL = /(?:invalid|unknown|valid) model|model.{0,80}(?:not found|not exist)|not a chat model/i;
const TOO_LONG =
  /context.(?:length|window|size)|maximum context|(?:prompt|input) is too long|too many (?:input )?tokens|request too large|maximum model length/i;

/** The error for a request that the endpoint turned down. `details.said` has its words. */
export function rejectionOf(status: number, said: string, retryAfterMs: number | undefined): GannetError {
  const quoted = said.replace(/\s+/g, ' ').trim().slice(0, MAX_QUOTED).replace(/\.$/, '');
  const answer = `The model's endpoint answered ${status}${quoted ? `: ${quoted}` : ''}.`;
  const details = { status, said: quoted, retryAfterMs };
  const unavailable = (remedy: string, retryable = false): GannetError =>
    new GannetError('model_unavailable', `${answer} ${remedy}`, { retryable, details });

  if (status === 402 || NO_CREDIT.test(said)) return unavailable('Add credit to the account.');
  if (status === 413 || TOO_LONG.test(said)) {
    const remedy = "Set GANNET_LLM_CONTEXT_TOKENS to the model's context size, or send less.";
    return new GannetError('too_large', `${answer} ${remedy}`, { details: { ...details, side: 'input' } });
  }
  if (status === 429)
    return new GannetError('rate_limited', `${answer} Try later, or lower GANNET_LLM_CONCURRENCY.`, {
      details,
    });
  if (status === 403 && /moderation|flagged/i.test(said))
    return new GannetError('extraction_failed', `${answer} Use another model for this text.`, { details });
  if (status === 401 || status === 403) return unavailable('Check GANNET_LLM_KEY.');
  if (status === 408 || status === 409 || (status >= 500 && status !== 501))
    return unavailable('Try again later.', true);
  if ((status === 400 || status === 422) && !NO_SUCH_MODEL.test(said))
    return new GannetError('extraction_failed', `${answer} Try another model.`, { details });
  return unavailable('Check GANNET_LLM_MODEL, and GANNET_LLM_URL, which usually ends in /v1.');
}
