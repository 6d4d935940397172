import { type ErrorInfo, GannetError, Operation, type OperationOptions } from '../../core/index.js';
import { leavesOf } from '../../extract/index.js';
import { Meter } from '../../model/index.js';
import type { Usage } from '../../model/schema.js';
import { type LazyModels, ModelUse } from '../lazy-models.js';
import { readWithModel } from '../model-data.js';
import { CASES, type Case } from './cases.js';

export type CaseResult = {
  name: string;
  values: number;
  right: number;
  /** Each wrong value, and each that should not be there. */
  faults: { pointer: string; expected: unknown; read: unknown }[];
  error?: ErrorInfo;
  durationMs: number;
};

export type Evaluation = { model: string; cases: CaseResult[]; calls: number; usage: Usage };

export type EvaluationOptions = OperationOptions & { model?: string; onCase?(result: CaseResult): void };

/** Has a model read a few made-up pages whose answers are known. Rejects if the model cannot be used at all. */
export async function evaluateModel(models: LazyModels, options: EvaluationOptions): Promise<Evaluation> {
  const { name } = await models.get(options.model);
  const meter = new Meter();
  const cases: CaseResult[] = [];
  for (const one of CASES) {
    const result = await runCase(one, new ModelUse(models, meter), options);
    cases.push(result);
    options.onCase?.(result);
  }
  return { model: name, cases, calls: meter.spent.calls, usage: meter.usage };
}

async function runCase(
  { name, html, schema, expected }: Case,
  use: ModelUse,
  { model, ...limits }: EvaluationOptions,
): Promise<CaseResult> {
  const startedAt = performance.now();
  const wanted = new Map(leavesOf(expected));
  const result = { name, values: wanted.size, right: 0, faults: [] };
  const timing = (): { durationMs: number } => ({ durationMs: Math.round(performance.now() - startedAt) });
  try {
    const { data } = await Operation.run(limits, (operation) =>
      readWithModel({ body: html, contentType: 'text/html' }, {}, { schema, model }, use, operation),
    );
    const read = new Map(leavesOf(data));
    const faults = [...new Set([...wanted.keys(), ...read.keys()])]
      .map((pointer) => ({ pointer, expected: wanted.get(pointer), read: read.get(pointer) }))
      .filter((value) => value.expected !== value.read);
    const right = wanted.size - faults.filter(({ pointer }) => wanted.has(pointer)).length;
    return { ...result, right, faults, ...timing() };
  } catch (thrown) {
    const error = GannetError.from(thrown);
    if (error.code === 'model_unavailable' || error.code === 'cancelled') throw error;
    return { ...result, error: error.toJSON(), ...timing() };
  }
}
