/** Lets a loop sleep until there is news. News that comes while it is awake is not lost. */
export class Alarm {
  #hasRung = false;
  #wake: (() => void) | undefined;

  readonly ring = (): void => {
    this.#hasRung = true;
    this.#wake?.();
  };

  /** Always gives the event loop a turn, so that a busy loop cannot shut out timers and sockets. */
  async sleep(atMostMs: number): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.#wake = (): void => {
        this.#wake = undefined;
        setImmediate(resolve);
      };
      if (this.#hasRung || atMostMs <= 0) this.#wake();
      else timer = setTimeout(resolve, Math.ceil(atMostMs));
    });
    clearTimeout(timer);
    this.#wake = undefined;
    this.#hasRung = false;
  }
}
