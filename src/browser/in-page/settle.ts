import type { Calls } from './calls.js';
import type { Changes } from './changes.js';
import type { Look, Looks } from './looks.js';
import type { Timer, Timers } from './timers.js';

/** `waitingFor` is set if the page was given up on. `patienceMs` is how long a request of this page deserves. */
export type Verdict = { waitingFor?: string; patienceMs: number };

export type Settle = (options: {
  maxMs: number;
  /** How long nothing must happen. */
  quietMs?: number;
  /** For a pause within longer work: judge the page as looking like this, and leave it unsettled. */
  look?: Look;
}) => Promise<Verdict>;

type Judgement = { look: Look; waitingFor: string | undefined };

type Wait = {
  maxMs: number;
  quietMs: number;
  lookOf(): Look;
  followsStep: boolean;
  startedAt: number;
  /** Time spent on the page's own loading does not use up the patience for its timers. */
  patientFrom: number;
};

type Watchers = { changes: Changes; timers: Timers; calls: Calls; looks: Looks };

/** Decides when a page is done: nothing that could bring content is under way, and nothing has just changed. */
export function settler({ changes, timers, calls, looks }: Watchers): Settle {
  const QUIET_MS = 40;
  const TICK_MS = 10;
  const REAPPRAISE_MS = 250;
  /** The longest timer and request that are waited for, and how long timers and changes may go on in all. */
  const PATIENCE = {
    waiting: { timerMs: 10_000, requestMs: 60_000, totalMs: 10_000 },
    thin: { timerMs: 3500, requestMs: 6000, totalMs: 6000 },
    full: { timerMs: 350, requestMs: 2000, totalMs: 3500 },
  };
  /** For loops that keep adding content, such as a live feed. */
  const FEED_MS = 2000;
  /** For a page that looks empty with nothing seen under way, and for a socket's first message. */
  const UNSEEN_MS = 500;
  const WRITES =
    /innerHTML|outerHTML|insertAdjacent|append(?:Child)?\(|replaceChildren|textContent ?=|innerText ?=|location(?:\.href)? ?=[^=]|location\.(?:replace|assign)/;

  const now = performance.now.bind(performance);
  const postTask = window.scheduler?.postTask.bind(window.scheduler);
  /** What began before this was already waited for. */
  let settledAt = -1;
  let wasLeftWaiting = false;

  function forget(): void {
    timers.forget();
    calls.forget();
  }
  function noteInput({ isTrusted }: Event): void {
    if (!isTrusted) return;
    forget();
    changes.touch();
  }
  for (const type of ['pointerdown', 'keydown', 'input']) {
    addEventListener(type, noteInput, true);
  }

  const sourceOf = ({ callback }: Timer): string => String(callback).slice(0, 5000);

  function leadsSomewhere(timer: Timer, look: Look, wait: Wait): boolean {
    if (timer.delayMs > PATIENCE.waiting.timerMs) return false;
    if (look === 'waiting') return true;
    // After a step, a long timer is more likely to take a message away than to bring content.
    const longestMs = wait.followsStep ? PATIENCE.full.timerMs : PATIENCE[look].timerMs;
    if (timer.setAt < settledAt) return false;
    if (timer.isInterval) return timer.delayMs <= longestMs && sourceOf(timer).includes('clearInterval');
    if (timer.repeats)
      return timer.wasProductive && timer.delayMs <= longestMs && now() - wait.startedAt < FEED_MS;
    if (timer.delayMs <= longestMs) return true;
    return settledAt < 0 && timer.delayMs <= PATIENCE.thin.timerMs && WRITES.test(sourceOf(timer));
  }

  function hasRefreshComing(): boolean {
    const content = document.querySelector('meta[http-equiv=refresh i]')?.getAttribute('content') ?? '';
    const [, seconds, target] = /^\s*([\d.]+)\s*[;,]\s*(?:url\s*=\s*)?['"]?([^'"]+)/i.exec(content) ?? [];
    if (!target || Number(seconds) > 5 || !URL.canParse(target, document.baseURI)) return false;
    const { protocol, href } = new URL(target, document.baseURI);
    return protocol.startsWith('http') && href !== location.href;
  }

  function requestUnderWay(look: Look): string | undefined {
    const isYoung = (startedAt: number): boolean =>
      startedAt > settledAt && now() - startedAt < PATIENCE[look].requestMs;
    if (document.readyState === 'loading' && settledAt < 0) return 'it was still loading';
    if (document.readyState !== 'complete' && isYoung(0)) return 'it was still loading';
    for (const { startedAt, isBackground } of calls.pending) {
      if (!isBackground && isYoung(startedAt)) return 'a request was still unanswered';
    }
    return undefined;
  }

  /** Whether content may yet come by a way that cannot be followed. */
  function mayGetMessage(look: Look): boolean {
    const { channelOpenedAt = -Infinity, pending } = calls;
    if (look !== 'waiting') return look === 'thin' && now() - channelOpenedAt < UNSEEN_MS;
    if (channelOpenedAt >= 0 || pending.size > 0) return true;
    return now() - changes.activeAt < UNSEEN_MS && window === top && document.scripts.length > 0;
  }

  function workUnderWay(look: Look, wait: Wait): string | undefined {
    const isBusy =
      now() - changes.activeAt < wait.quietMs ||
      (settledAt < 0 && hasRefreshComing()) ||
      [...timers.pending.values()].some((timer) => leadsSomewhere(timer, look, wait)) ||
      mayGetMessage(look);
    if (!isBusy) return undefined;
    return look === 'waiting' ? 'it was still empty or showed a placeholder' : 'it was still changing';
  }

  /** Runs after the tasks that are queued already, in which frameworks do their rendering. */
  function afterQueuedTasks(): Promise<unknown> {
    const idle = postTask?.(() => undefined, { priority: 'background' });
    return Promise.race([idle ?? timers.sleep(0), timers.sleep(REAPPRAISE_MS)]);
  }

  function cachedAppraisal(): () => Look {
    let last = { look: 'waiting' as Look, at: -Infinity };
    return () => {
      if (changes.activeAt >= last.at || now() - last.at > REAPPRAISE_MS)
        last = { look: looks.appraise(), at: now() };
      // A placeholder that outlasted one wait is part of the page.
      return wasLeftWaiting && last.look === 'waiting' ? 'thin' : last.look;
    };
  }

  /** Nothing while the wait should go on. */
  function judge(wait: Wait): Judgement | undefined {
    const elapsedMs = now() - wait.startedAt;
    const isLate = elapsedMs >= wait.maxMs;
    // Appraising walks the page, so it is put off while a page of any look would be waited for.
    const isActive = now() - changes.activeAt < wait.quietMs || requestUnderWay('full');
    if (isActive && !isLate && elapsedMs < PATIENCE.full.totalMs) return undefined;

    const look = wait.lookOf();
    const request = requestUnderWay(look);
    const waitingFor = request ?? workUnderWay(look, wait);
    if (!waitingFor) return { look, waitingFor: look === 'thin' ? requestUnderWay('waiting') : undefined };
    if ((request && look === 'waiting') || document.readyState === 'loading') wait.patientFrom = now();
    return isLate || now() - wait.patientFrom > PATIENCE[look].totalMs ? { look, waitingFor } : undefined;
  }

  async function watch(wait: Wait): Promise<Judgement> {
    for (;;) {
      await afterQueuedTasks();
      changes.flush();
      const judgement = judge(wait);
      if (judgement) return judgement;
      await timers.sleep(TICK_MS);
    }
  }

  return async ({ maxMs, quietMs = QUIET_MS, look: given }) => {
    const { look, waitingFor } = await watch({
      maxMs,
      quietMs,
      lookOf: given ? () => given : cachedAppraisal(),
      followsStep: settledAt >= 0 && !given,
      startedAt: now(),
      patientFrom: now(),
    });
    // An empty page whose scripts are still on their way has not had its wait yet.
    if (!given && (look !== 'waiting' || waitingFor)) settledAt = now();
    wasLeftWaiting ||= look === 'waiting' && waitingFor !== undefined;
    forget();
    return { waitingFor, patienceMs: PATIENCE[look].requestMs };
  };
}
