import { GannetError } from '../core/index.js';
import type { Budget, Usage } from './schema.js';

/** `costUsd` is that of the calls whose price is known. */
export type Spending = {
  calls: number;
  unpricedCalls: number;
  inputTokens: number;
  outputTokens: number;
  costUsd: number;
};

export const NO_SPENDING: Spending = {
  calls: 0,
  unpricedCalls: 0,
  inputTokens: 0,
  outputTokens: 0,
  costUsd: 0,
};

/** Counts what model calls use, and refuses the next one when a budget is spent. */
export class Meter {
  readonly spent: Spending;
  #parent: Meter | undefined;
  #underWay = 0;

  constructor(
    private readonly budget: Budget = {},
    spent: Spending = NO_SPENDING,
  ) {
    this.spent = { ...spent };
  }

  get usage(): Usage {
    const { inputTokens, outputTokens, costUsd, unpricedCalls } = this.spent;
    return { inputTokens, outputTokens, costUsd: unpricedCalls > 0 ? null : Number(costUsd.toFixed(10)) };
  }

  /** A meter for one part of the work, such as a page. What it counts, this one counts too. */
  part(budget?: Budget): Meter {
    const part = new Meter(budget);
    part.#parent = this;
    return part;
  }

  /** Takes in a total that others have added to, such as a job's earlier runs and other workers. */
  catchUp(total: Spending = NO_SPENDING): void {
    for (const key of Object.keys(NO_SPENDING) as (keyof Spending)[]) {
      this.spent[key] = Math.max(this.spent[key], total[key]);
    }
  }

  /** Runs one call and counts it. Throws `budget_exceeded` in place of starting it. */
  async count<T extends { usage: Usage }>(call: () => Promise<T>): Promise<T> {
    const meters = this.#lineage();
    for (const meter of meters) meter.#check();
    for (const meter of meters) meter.#underWay++;
    try {
      const result = await call();
      for (const meter of meters) meter.#add(result.usage);
      return result;
    } finally {
      for (const meter of meters) meter.#underWay--;
    }
  }

  #lineage(): Meter[] {
    return this.#parent ? [this, ...this.#parent.#lineage()] : [this];
  }

  #add({ inputTokens, outputTokens, costUsd }: Usage): void {
    this.spent.calls++;
    this.spent.inputTokens += inputTokens;
    this.spent.outputTokens += outputTokens;
    if (costUsd === null) this.spent.unpricedCalls++;
    else this.spent.costUsd += costUsd;
  }

  #check(): void {
    const { calls = Infinity, tokens = Infinity, costUsd = Infinity } = this.budget;
    const { spent } = this;
    if (spent.calls + this.#underWay >= calls) throw exceeded(`${calls} model calls`);
    if (spent.inputTokens + spent.outputTokens >= tokens) throw exceeded(`${tokens} tokens`);
    if (spent.costUsd >= costUsd) throw exceeded(`$${costUsd}`);
    if (costUsd < Infinity && spent.unpricedCalls > 0) {
      const remedy = 'Set its price in GANNET_LLM_PRICES, or give the budget in tokens.';
      throw new GannetError('budget_exceeded', `The model reports no cost to hold to a budget. ${remedy}`);
    }
  }
}

function exceeded(amount: string): GannetError {
  return new GannetError('budget_exceeded', `The budget of ${amount} is spent. Raise it to go further.`);
}
