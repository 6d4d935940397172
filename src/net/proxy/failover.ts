import { GannetError, type Operation } from '../../core/index.js';
import type { Attempts, Failover, Setback } from '../channel.js';
import { CONNECT_TIMEOUT_MS, MAX_PROXY_ATTEMPTS, MAX_PROXY_REFUSALS } from '../limits.js';
import { fingerprintOf, nameOf, type ProxyAddress } from './address.js';
import { mayBeProxysDoing, ProxyFault } from './fault.js';
import { died, type HealthChange, refusedBy, succeeded } from './health.js';
import type { ProxyPool, Wish } from './pool.js';

/**
 * What an attempt says about its proxy. `suspect` and `refused` may as well be the page's doing, so
 * they count against the proxy only once another has got through.
 */
type Verdict = 'worked' | 'dead' | 'suspect' | 'refused' | 'unknown';

type Attempt<T> = { verdict: Verdict; reason: string } & ({ result: T } | { error: unknown });

const REFUSALS = new Set([403, 451]);

type Work<T> = (proxy: ProxyAddress, patienceMs?: number) => Promise<T>;

export function failoverIn(pool: ProxyPool, wish: Wish & { host: string }): Failover {
  return (work, attempts, operation) => new Relay(pool, wish, operation).run(work, attempts);
}

/** One request's way through the pool. */
class Relay {
  readonly #tried = new Set<string>();
  /** What to record of earlier proxies, should a later one get through. */
  readonly #doubts = new Map<string, HealthChange>();

  constructor(
    private readonly pool: ProxyPool,
    private readonly wish: Wish & { host: string },
    private readonly operation: Operation,
  ) {}

  async run<T>(work: Work<T>, attempts: Attempts<T>): Promise<T> {
    const { pool, operation } = this;
    let telling: Attempt<T> | undefined;
    for (;;) {
      operation.doing('choosing a proxy');
      const { chosen, hasOthers, pinnedId } = await operation.race(pool.choose(this.wish, this.#tried));
      const mayGoOn = this.#tried.add(chosen.id).size < MAX_PROXY_ATTEMPTS && hasOthers;
      const isLast = !mayGoOn || this.#doubts.size + 1 >= MAX_PROXY_REFUSALS;
      const patienceMs = isLast ? undefined : Math.min(CONNECT_TIMEOUT_MS, operation.remainingMs / 2);
      const attempt = await judge(work(chosen.address, patienceMs), chosen.address, attempts);
      await this.#note(chosen.id, attempt, pinnedId);
      if (attempt.verdict === 'worked' || attempt.verdict === 'unknown') return endOf(attempt);

      // What the site answered says more than a proxy that never reached it.
      if (!telling || attempt.verdict !== 'dead') telling = attempt;
      if (!mayGoOn || this.#doubts.size >= MAX_PROXY_REFUSALS || attempts.isRepeatable?.() === false)
        return endOf(telling, this.#tried.size);
      operation.logger.info(`Trying another proxy after ${nameOf(chosen.address)}. ${attempt.reason}`);
    }
  }

  async #note(id: string, { verdict, reason }: Attempt<unknown>, pinnedId?: string): Promise<void> {
    const { pool, wish } = this;
    if (verdict === 'dead') await pool.record(id, died(reason, pool.cooldownMs));
    if (verdict === 'suspect') this.#doubts.set(id, died(reason, pool.cooldownMs));
    if (verdict === 'refused') this.#doubts.set(id, refusedBy(wish.host, pool.cooldownMs));
    if (verdict !== 'worked') return;
    // A late answer by the old proxy must not undo a move that was made meanwhile.
    if (wish.stickyKey !== undefined && id !== pinnedId) await pool.pin(wish.stickyKey, id);
    for (const [doubted, change] of this.#doubts) await pool.record(doubted, change);
    await pool.record(id, succeeded);
  }
}

async function judge<T>(
  work: Promise<T>,
  proxy: ProxyAddress,
  { setbackOf }: Attempts<T>,
): Promise<Attempt<T>> {
  try {
    const result = await work;
    const setback = setbackOf?.(result);
    return { result, verdict: (setback && verdictOn(setback)) ?? 'worked', reason: setback?.message ?? '' };
  } catch (error) {
    const fault = rootOf(error);
    const { message, details } = fault;
    // The fault may be another proxy's, which fetched robots.txt on the way.
    if (fault instanceof ProxyFault)
      return {
        error,
        verdict: fault.fingerprint === fingerprintOf(proxy) ? fault.blame : 'unknown',
        reason: fault.message,
      };
    return { error, verdict: verdictOn({ ...details, ...fault.toJSON() }) ?? 'unknown', reason: message };
  }
}

/** A 429 is none of these: the site is waited for, and not got round. Nor does another address open a sign-in wall. */
function verdictOn({ code, kind, statusCode }: Setback): Verdict | undefined {
  if (code === 'blocked') return kind === 'sign_in' ? undefined : 'refused';
  if (code === 'http_error' && REFUSALS.has(statusCode ?? 0)) return 'refused';
  return mayBeProxysDoing(code, statusCode ?? 0) ? 'suspect' : undefined;
}

/** A flow wraps an error to say at which step it came. */
function rootOf(error: unknown): GannetError {
  const own = GannetError.from(error);
  return own.cause instanceof GannetError ? rootOf(own.cause) : own;
}

function endOf<T>(attempt: Attempt<T>, tried = 1): T {
  if ('result' in attempt) return attempt.result;
  if (attempt.verdict !== 'dead' || tried === 1) throw attempt.error;
  throw new GannetError('proxy_unavailable', `${tried} proxies of the pool failed. ${attempt.reason}`);
}
