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

/** Changes a total that several processes keep, atomically. It has none at first. */
export type Tally = (change: (total: Spending | undefined) => Spending) => Promise<void>;

/** Counts what model calls use, and refuses the next one when a budget is spent. */
export class Meter {
  readonly spent: Spending;
  #parent: Meter | undefined;
  #tally: Tally | undefined;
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

  /** Holds the budget over all processes that count through `tally`, and not only over this one. */
  shareThrough(tally: Tally): void {
    this.#tally = tally;
  }

  /** Runs one call and counts it. Throws `budget_exceeded` in place of starting it. */
  async count<T extends { usage: Usage }>(call: () => Promise<T>): Promise<T> {
    const meters = this.#lineage();
    for (const meter of meters) meter.#check({ ...meter.spent, calls: meter.spent.calls + meter.#underWay });
    for (const meter of meters) meter.#underWay++;
    let usage: Usage | undefined;
    const measured = async (): Promise<T> => {
      const result = await call();
      ({ usage } = result);
      return result;
    };
    try {
      const sharer = meters.find((meter) => meter.#tally);
      return await (sharer ? sharer.#countForAll(measured) : measured());
    } finally {
      for (const meter of meters) {
        meter.#underWay--;
        if (usage) Object.assign(meter.spent, plus(meter.spent, usage, 1));
      }
    }
  }

  /** The call is counted before it starts, so that no two processes can both take the last one. */
  async #countForAll<T extends { usage: Usage }>(call: () => Promise<T>): Promise<T> {
    await this.#tally?.((total = this.spent) => {
      this.#check(total);
      return { ...total, calls: total.calls + 1 };
    });
    const result = await call().catch(async (error) => {
      await this.#tally?.((total = this.spent) => ({ ...total, calls: total.calls - 1 }));
      throw error;
    });
    await this.#tally?.((total = this.spent) => plus(total, result.usage, 0));
    return result;
  }

  #lineage(): Meter[] {
    return this.#parent ? [this, ...this.#parent.#lineage()] : [this];
  }

  #check(spent: Spending): void {
    const { calls = Infinity, tokens = Infinity, costUsd = Infinity } = this.budget;
    if (spent.calls >= calls) throw exceeded(`${calls} model calls`);
    if (spent.inputTokens + spent.outputTokens >= tokens) throw exceeded(`${tokens} tokens`);
    if (spent.costUsd >= costUsd) throw exceeded(`$${costUsd}`);
    if (costUsd < Infinity && spent.unpricedCalls > 0) {
      const remedy = 'Set its price in GANNET_LLM_PRICES, or give the budget in tokens.';
      throw new GannetError('budget_exceeded', `The model reports no cost to hold to a budget. ${remedy}`);
    }
  }
}

function plus(spent: Spending, { inputTokens, outputTokens, costUsd }: Usage, calls: number): Spending {
  return {
    calls: spent.calls + calls,
    unpricedCalls: spent.unpricedCalls + (costUsd === null ? 1 : 0),
    inputTokens: spent.inputTokens + inputTokens,
    outputTokens: spent.outputTokens + outputTokens,
    costUsd: spent.costUsd + (costUsd ?? 0),
  };
}

function exceeded(amount: string): GannetError {
  return new GannetError('budget_exceeded', `The budget of ${amount} is spent. Raise it to go further.`);
}
