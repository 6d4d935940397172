import type { Changes } from './changes.js';

export type Timer = {
  setAt: number;
  delayMs: number;
  callback: unknown;
  isInterval: boolean;
  /** One turn of a loop, such as a poll or a clock. */
  repeats: boolean;
  /** Whether the turn before this one added content. */
  wasProductive: boolean;
};

export type Timers = {
  pending: Map<number, Timer>;
  /** The timer whose callback is running. */
  running: Timer | undefined;
  /** The functions that have made requests. One that then sets a timer for itself is a poll. */
  callers: Set<string>;
  /** Waits without being counted as the page's own timer. */
  sleep(durationMs: number): Promise<void>;
  /** Forgets which timers have run, as after a click, which may rightly set the same ones again. */
  forget(): void;
  stopAll(): void;
};

/** Keeps track of the page's timers, and tells those that lead somewhere from those that go round for ever. */
export function watchTimers(changes: Changes): Timers {
  const MAX_PLACES = 1000;
  const QUICK_LOOP_MS = 500;
  const WRAPPER = /^(?:function ?\(\)|\(\) ?=>)[\s{]*([\w$]+)\([^()]*\)[\s;}]*$/;
  const LOOP_NAME = /^(?:poll|ping|heartbeat)/i;
  const start = window.setTimeout.bind(window);
  const stop = window.clearTimeout.bind(window);
  /** For each place in the code whose timer has run: whether that added content. */
  const history = new Map<string, boolean>();
  let isStopped = false;

  const timers: Timers = {
    pending: new Map(),
    running: undefined,
    callers: new Set(),
    sleep: (durationMs) => new Promise((resolve) => start(resolve, durationMs)),
    forget(): void {
      history.clear();
      timers.callers.clear();
    },
    stopAll(): void {
      isStopped = true;
      for (const id of timers.pending.keys()) stop(id);
    },
  };

  function describe(callback: unknown, delayMs: number, isInterval: boolean): [Timer, string] {
    const stack = String(new Error().stack);
    const place = `${Math.round(Math.log2(delayMs + 1))} ${stack}`;
    // The name of the callback, or of the one function that it calls.
    const name =
      (typeof callback === 'function' && callback.name) || (WRAPPER.exec(String(callback))?.[1] ?? '');
    const callsItself =
      timers.running?.callback === callback || timers.callers.has(name) || stack.includes(`at ${name} (`);
    const repeats = isInterval || callsItself || history.has(place) || LOOP_NAME.test(name);
    // A quick loop gets one turn to show what it does.
    const wasProductive = history.get(place) ?? (!timers.running && delayMs <= QUICK_LOOP_MS);
    return [{ setAt: performance.now(), delayMs, callback, isInterval, repeats, wasProductive }, place];
  }

  function run(timer: Timer, place: string, work: () => void): void {
    changes.flush();
    const { growth, activeAt } = changes;
    timers.running = timer;
    try {
      work();
    } finally {
      timers.running = undefined;
      changes.flush();
      const hasGrown = changes.growth > growth;
      if (history.size >= MAX_PLACES) history.clear();
      history.set(place, hasGrown);
      timer.wasProductive = hasGrown;
      for (const next of timers.pending.values())
        if (next.callback === timer.callback) next.wasProductive = hasGrown;
      // What an endless loop writes is no sign that more is to come.
      if (timer.repeats) changes.activeAt = activeAt;
      else changes.touch();
    }
  }

  const tracking = <Setter extends object>(setter: Setter, isInterval: boolean): Setter =>
    new Proxy(setter, {
      apply(set, _, [callback, delay, ...args]) {
        if (isStopped) return 0;
        const [timer, place] = describe(callback, Math.max(0, Number(delay) || 0), isInterval);
        const fire = (): void => {
          if (!isInterval) timers.pending.delete(id);
          if (typeof callback === 'function') run(timer, place, () => callback.apply(window, args));
          else start(callback);
        };
        const id: number = Reflect.apply(set as () => number, window, [fire, delay]);
        timers.pending.set(id, timer);
        return id;
      },
    });

  const untracking = <Clearer extends object>(clearer: Clearer): Clearer =>
    new Proxy(clearer, {
      apply(_clear, _, [id]) {
        timers.pending.delete(Number(id));
        stop(id);
      },
    });

  window.setTimeout = tracking(window.setTimeout, false);
  window.setInterval = tracking(window.setInterval, true);
  window.clearTimeout = untracking(window.clearTimeout);
  window.clearInterval = untracking(window.clearInterval);
  return timers;
}
