import type { BrowserContext, Dialog } from 'playwright-core';

type Answer = (dialog: Dialog) => Promise<void>;

/** Answers to alerts, confirmations and prompts, given before they appear. Playwright dismisses the rest. */
export class Dialogs {
  readonly #context: BrowserContext;
  readonly #answers: Answer[] = [];

  constructor(context: BrowserContext) {
    this.#context = context;
  }

  /** Each answer serves one dialog, in the order given. */
  expect(answer: Answer): void {
    if (this.#answers.push(answer) === 1) this.#context.on('dialog', this.#answerNext);
  }

  release(): void {
    this.#context.off('dialog', this.#answerNext);
  }

  readonly #answerNext = (dialog: Dialog): void => {
    const answer = this.#answers.shift();
    if (this.#answers.length === 0) this.release();
    void answer?.(dialog);
  };
}
