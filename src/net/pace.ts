import { GannetError, type Operation } from '../core/index.js';
import type { Outcome } from './http-client.js';
import { afterOutcome, type HostPace, NEW_HOST, nextTurnAt, type PacePolicy } from './pace-state.js';

const MAX_HOSTS_REMEMBERED = 10_000;

/** Where hosts' paces are kept. One that workers share makes them keep one pace together. */
export type PaceStore = {
  /** Applies `change` atomically and returns the result. It may call `change` again after a conflict. */
  update(host: string, change: (pace: HostPace | undefined) => HostPace): Promise<HostPace>;
};

export class MemoryPaceStore implements PaceStore {
  readonly #hosts = new Map<string, HostPace>();

  async update(host: string, change: (pace: HostPace | undefined) => HostPace): Promise<HostPace> {
    const pace = change(this.#hosts.get(host));
    remember(this.#hosts, host, pace);
    return pace;
  }
}

/** Spaces the requests to each host, slows down when it is in trouble, and gives up when it only fails. */
export class Pacer {
  readonly #store: PaceStore;
  readonly #lastSeen = new Map<string, { pace: HostPace; policy: PacePolicy }>();

  constructor(store: PaceStore = new MemoryPaceStore()) {
    this.#store = store;
  }

  /**
   * How long until `host` is free, from what this process last saw, under `policy` or else the one
   * last used. A host that was given up is free at once, since its turn fails at once.
   */
  readyInMs(host: string, policy?: PacePolicy): number {
    const seen = this.#lastSeen.get(host);
    const now = Date.now();
    if (!seen || isGivenUp(seen.pace, now)) return 0;
    return Math.max(0, nextTurnAt(seen.pace, policy ?? seen.policy) - now);
  }

  /** Takes a turn and returns 0, or returns how long to wait before asking again. */
  async tryTurn(host: string, policy: PacePolicy): Promise<number> {
    let now = 0;
    let waitMs = 0;
    const pace = await this.#store.update(host, (known = NEW_HOST) => {
      now = Date.now();
      waitMs = Math.max(0, nextTurnAt(known, policy) - now);
      return waitMs > 0 || isGivenUp(known, now) ? known : { ...known, lastTurnAt: now };
    });
    remember(this.#lastSeen, host, { pace, policy });
    if (!isGivenUp(pace, now)) return waitMs;
    throw new GannetError(
      'host_unavailable',
      `Gave up on ${host}: ${pace.givenUp?.reason}. Retry the failed pages when it is back.`,
    );
  }

  /** Waits for a turn. Nothing is booked ahead, so a pause that begins meanwhile holds this request too. */
  async turn(host: string, policy: PacePolicy, operation: Operation): Promise<void> {
    for (;;) {
      const waitMs = await this.tryTurn(host, policy);
      if (waitMs === 0) return;
      operation.doing(`waiting for a turn at ${host}`);
      await operation.sleep(waitMs);
    }
  }

  async record(host: string, outcome: Outcome): Promise<void> {
    const pace = await this.#store.update(host, (known = NEW_HOST) =>
      afterOutcome(known, outcome, Date.now()),
    );
    remember(this.#lastSeen, host, { pace, policy: this.#lastSeen.get(host)?.policy ?? {} });
  }
}

function isGivenUp(pace: HostPace, now: number): boolean {
  return pace.givenUp !== undefined && now < pace.givenUp.until;
}

function remember<T>(hosts: Map<string, T>, host: string, value: T): void {
  hosts.delete(host);
  hosts.set(host, value);
  if (hosts.size > MAX_HOSTS_REMEMBERED) hosts.delete(hosts.keys().next().value ?? host);
}
