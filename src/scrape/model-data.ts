import { readSource, type Source } from '../content/index.js';
import { type ErrorInfo, GannetError, Operation, type OperationOptions } from '../core/index.js';
import type { Extraction, ModelSpec } from '../extract/schema.js';
import type { Meter } from '../model/index.js';
import type { ModelUse } from './lazy-models.js';
import type { Page } from './page.js';
import type { ReadOptions } from './schema.js';

/** These say nothing about the page, so they keep their own code. */
const OWN_CODES = new Set(['model_unavailable', 'budget_exceeded', 'cancelled']);

/** Reads a document's data with a model, on this thread. */
export async function readWithModel(
  source: Source,
  { includeTags, excludeTags }: Pick<ReadOptions, 'includeTags' | 'excludeTags'>,
  spec: ModelSpec,
  use: ModelUse,
  operation: Operation,
): Promise<Extraction> {
  const { model, meter } = await use.open(spec.model);
  const [document, { extractWithModel }] = await Promise.all([
    readSource(source),
    import('../extract/index.js'),
  ]);
  return extractWithModel(document, spec, model, { operation, meter }, { includeTags, excludeTags });
}

/** The Page with what `read` gives. If that fails, so does the Page, but it keeps its content. */
export function withModelData(
  page: Page,
  options: OperationOptions & { meter: Meter },
  read: (operation: Operation) => Promise<Extraction | undefined>,
): Promise<Page> {
  const startedAt = performance.now();
  return Operation.run(options, async (operation) => {
    const outcome = await read(operation).catch((error) => ({
      status: 'failed' as const,
      error: failureOf(error, operation),
      warnings: [],
    }));
    return {
      ...page,
      ...outcome,
      warnings: [...page.warnings, ...operation.warnings, ...(outcome?.warnings ?? [])],
      usage: options.meter.usage,
      durationMs: page.durationMs + Math.round(performance.now() - startedAt),
    };
  });
}

function failureOf(thrown: unknown, { logger }: Operation): ErrorInfo {
  const { code, message, retryable, cause } = GannetError.from(thrown);
  if (code === 'internal_error') logger.error(message, { error: cause });
  return { code: OWN_CODES.has(code) && !retryable ? code : 'extraction_failed', message, retryable };
}
