import { GannetError, type Operation } from '../core/index.js';
import type { Outcome } from './http-client.js';
import { afterOutcome, delayOf, type HostPace, NEW_HOST, nextTurnAt, type PacePolicy } from './pace-state.js';

const MAX_HOSTS_REMEMBERED = 10_000;

/** A turn whose news took longer than this to come from the store is renewed, or the next one would follow too soon. */
const LATE_TURN_MS = 25;
const MAX_TURN_RENEWALS = 2;

/** Returns `pace` itself to change nothing. */
export type PaceChange = (pace: HostPace, now: number) => HostPace;

/** Runs just before a turn is taken. Done after it, it would shorten the gap to the next. */
type Preparation = () => Promise<unknown>;

/** Where hosts' paces are kept. One that workers share makes them keep one pace together. */
export type PaceStore = {
  /** The clock that its paces go by. */
  now(): number;
  /** What this process last saw of the host. */
  peek(host: string): HostPace | undefined;
  /** Applies `change` atomically and returns the result. It may call `change` again after a conflict. */
  update(host: string, change: PaceChange): Promise<HostPace>;
};

export class MemoryPaceStore implements PaceStore {
  readonly #hosts = new Map<string, HostPace>();

  now(): number {
    return Date.now();
  }

  peek(host: string): HostPace | undefined {
    return this.#hosts.get(host);
  }

  set(host: string, pace: HostPace): void {
    remember(this.#hosts, host, pace);
  }

  async update(host: string, change: PaceChange): Promise<HostPace> {
    const pace = change(this.peek(host) ?? NEW_HOST, this.now());
    this.set(host, pace);
    return pace;
  }
}

/** Spaces the requests to each host, slows down when it is in trouble, and gives up when it only fails. */
export class Pacer {
  readonly #store: PaceStore;
  readonly #lastPolicies = new Map<string, PacePolicy>();

  constructor(store: PaceStore = new MemoryPaceStore()) {
    this.#store = store;
  }

  /**
   * How long until `host` is free, from what this process last saw, under `policy` or else the one
   * last used. A host that was given up is free at once, since its turn fails at once.
   */
  readyInMs(host: string, policy = this.#lastPolicies.get(host) ?? {}): number {
    const pace = this.#store.peek(host);
    const now = this.#store.now();
    return !pace || isGivenUp(pace, now) ? 0 : Math.max(0, nextTurnAt(pace, policy) - now);
  }

  /** Takes a turn and returns 0, or returns how long to wait before asking again. */
  async tryTurn(host: string, policy: PacePolicy, prepare?: Preparation): Promise<number> {
    remember(this.#lastPolicies, host, policy);
    const knownWaitMs = this.readyInMs(host, policy);
    if (knownWaitMs > 0) return knownWaitMs;
    await prepare?.();
    let ownTurnAt: number | undefined;
    for (let renewals = 0; ; renewals++) {
      let waitMs = 0;
      const { lastTurnAt } = await this.#store.update(host, (known, now) => {
        if (isGivenUp(known, now)) throw givenUp(host, known);
        const readyAt = known.lastTurnAt === ownTurnAt ? known.pausedUntil : nextTurnAt(known, policy);
        waitMs = Math.max(0, readyAt - now);
        return waitMs > 0 ? known : { ...known, lastTurnAt: now };
      });
      const isLate = delayOf(policy) > 0 && this.#store.now() - lastTurnAt > LATE_TURN_MS;
      if (waitMs > 0 || !isLate || renewals === MAX_TURN_RENEWALS) return waitMs;
      ownTurnAt = lastTurnAt;
    }
  }

  /** Waits for a turn. Nothing is booked ahead, so a pause that begins meanwhile holds this request too. */
  async turn(host: string, policy: PacePolicy, operation: Operation, prepare?: Preparation): Promise<void> {
    for (;;) {
      const waitMs = await this.tryTurn(host, policy, prepare);
      if (waitMs === 0) return;
      operation.doing(`waiting for a turn at ${host}`);
      await operation.sleep(waitMs);
    }
  }

  async record(host: string, outcome: Outcome): Promise<void> {
    await this.#store.update(host, (known, now) => afterOutcome(known, outcome, now));
  }
}

function givenUp(host: string, pace: HostPace): GannetError {
  const message = `Gave up on ${host}: ${pace.givenUp?.reason}. Retry the failed pages when it is back.`;
  return new GannetError('host_unavailable', message);
}

function isGivenUp(pace: HostPace, now: number): boolean {
  return pace.givenUp !== undefined && now < pace.givenUp.until;
}

function remember<T>(hosts: Map<string, T>, host: string, value: T): void {
  hosts.delete(host);
  hosts.set(host, value);
  if (hosts.size > MAX_HOSTS_REMEMBERED) hosts.delete(hosts.keys().next().value ?? host);
}
