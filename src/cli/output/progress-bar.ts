const REDRAW_MS = 200;
const PLAIN_LINE_MS = 10_000;
/** The rate is that of the recent past, so that it follows a host that slows down or recovers. */
const RATE_WINDOW_MS = 15_000;
const BAR_WIDTH = 24;
const CLEAR_LINE = '\r\x1b[K';

/** `total` counts the pages to fetch, so not the skipped ones. It may grow. */
export type Progress = { completed: number; failed: number; skipped: number; total: number };

type Output = { write(text: string): unknown; isTTY?: boolean; columns?: number };

/** A bar on a terminal. Anywhere else, such as in a log, a plain line now and then. */
export class ProgressBar {
  readonly #output: Output;
  readonly #isLive: boolean;
  readonly #samples: { at: number; done: number }[] = [];
  #progress: Progress | undefined;
  #timer: NodeJS.Timeout | undefined;
  #isShown = false;

  constructor(output: Output = process.stderr) {
    this.#output = output;
    this.#isLive = output.isTTY === true && process.env.TERM !== 'dumb';
  }

  /** Cheap enough to call for every page. The rate counts from the first call, as a resumed job needs. */
  update(progress: Progress): void {
    this.#progress = progress;
    if (this.#timer) return;
    this.#timer = setInterval(() => this.#draw(), this.#isLive ? REDRAW_MS : PLAIN_LINE_MS).unref();
    if (this.#isLive) this.#draw();
    else this.#rateAt(progress.completed + progress.failed);
  }

  /** Prints a line above the bar. */
  log(line: string): void {
    this.clear();
    this.#output.write(`${line}\n`);
  }

  /** Takes the bar away until it is next drawn, so that something else can write to the terminal. */
  clear(): void {
    if (this.#isShown) this.#output.write(CLEAR_LINE);
    this.#isShown = false;
  }

  stop(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
    this.clear();
  }

  #draw(): void {
    if (!this.#progress) return;
    const { completed, failed, skipped } = this.#progress;
    const done = completed + failed;
    const total = Math.max(done, this.#progress.total);
    const rate = this.#rateAt(done);
    const text = [
      `${done}/${total} pages`,
      rate > 0 && (rate < 1 ? `${(rate * 60).toFixed(0)}/min` : `${rate.toFixed(rate < 10 ? 1 : 0)}/s`),
      rate > 0 && done < total && `${formatDuration(Math.ceil((total - done) / rate) * 1000)} left`,
      failed > 0 && `${failed} failed`,
      skipped > 0 && `${skipped} skipped`,
    ]
      .filter(Boolean)
      .join(', ');
    this.#output.write(this.#isLive ? CLEAR_LINE + this.#withBar(text, done / (total || 1)) : `${text}\n`);
    this.#isShown = this.#isLive;
  }

  /** A line that wraps cannot be drawn over, so the bar gives way on a narrow terminal. */
  #withBar(text: string, share: number): string {
    const room = (this.#output.columns || 80) - 1;
    const width = Math.min(BAR_WIDTH, room - text.length - 1);
    if (width < 5) return text.slice(0, room);
    return `${'█'.repeat(Math.floor(share * width)).padEnd(width, '░')} ${text}`;
  }

  /** Pages a second. */
  #rateAt(done: number): number {
    const at = performance.now();
    this.#samples.push({ at, done });
    while (at - (this.#samples[1]?.at ?? at) >= RATE_WINDOW_MS) this.#samples.shift();
    const [oldest = { at, done }] = this.#samples;
    return at > oldest.at ? ((done - oldest.done) * 1000) / (at - oldest.at) : 0;
  }
}

export function formatDuration(durationMs: number): string {
  if (durationMs < 9950) return `${Number((durationMs / 1000).toFixed(1))} s`;
  const seconds = Math.round(durationMs / 1000);
  if (seconds < 60) return `${seconds} s`;
  const minutes = Math.floor(seconds / 60);
  return minutes < 60
    ? `${minutes} min ${seconds % 60} s`
    : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
