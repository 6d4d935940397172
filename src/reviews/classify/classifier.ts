import { lazy, type Operation, parseInput, VERSION, type Warning } from '../../core/index.js';
import type { Meter, Model } from '../../model/index.js';
import type { Usage } from '../../model/schema.js';
import type { Taxonomy } from '../taxonomy/index.js';
import type { ClassifiedSpan } from '../taxonomy/schema.js';
import { merged, type Reading, spanOf } from './finding.js';
import { MAX_REVIEW_CHARACTERS, MAX_SPANS } from './limits.js';
import type { OfflineReader } from './offline/reader.js';
import {
  type Classification,
  type ClassificationStatus,
  type ClassifyOptions,
  type ClassifySettings,
  classifyOptionsSchema,
} from './schema.js';

/** A reader is slow to build, so the classifiers of one list share it. */
const offlineReaders = new WeakMap<Taxonomy, OfflineReader>();
const offlineCode = lazy(() => import('./offline/reader.js'));

/** Splits reviews into spans and codes them: with the model if there is one, and otherwise offline. */
export class Classifier {
  /** Names what does the work, for a health report. */
  readonly version: string;

  constructor(
    private readonly taxonomy: Taxonomy,
    private readonly model?: Model,
  ) {
    this.version = model?.name ?? `gannet-offline-${VERSION}`;
  }

  /**
   * A model's fault is thrown, and is never covered up with an offline answer. `meter` counts the
   * model's calls, the failed ones too, and holds them to its budget.
   */
  async classify(
    text: string,
    options: ClassifyOptions,
    operation: Operation,
    meter?: Meter,
  ): Promise<Classification> {
    const settings = parseInput(classifyOptionsSchema, options, 'classification options');
    operation.signal.throwIfAborted();
    if (text.trim() === '') return { status: 'completed', spans: [], warnings: [] };

    const head = headOf(text);
    const { findings, warnings, isIncomplete, usage } = await this.#read(head, settings, operation, meter);
    const kept = settings.splitSpans ? findings.slice(0, MAX_SPANS) : merged(findings, head);
    const source = this.model ? 'llm' : 'rule';
    const spans = kept.map((finding, index) => spanOf(finding, index + 1, text, settings, source));
    const isCut = head.length < text.trimEnd().length || (settings.splitSpans && findings.length > MAX_SPANS);
    return {
      status: statusOf(spans, settings.confidenceThreshold, isCut || isIncomplete === true),
      spans,
      warnings: [...warnings, ...(isCut ? [TOO_LONG] : []), ...(ignoresCauses(settings) ? [NO_CAUSES] : [])],
      ...(usage && { usage }),
    };
  }

  async #read(
    text: string,
    settings: ClassifySettings,
    operation: Operation,
    meter?: Meter,
  ): Promise<Reading & { usage?: Usage }> {
    const { taxonomy, model } = this;
    if (model) {
      const { readWithModel } = await import('./model/reader.js');
      return readWithModel(text, {
        taxonomy,
        model,
        operation,
        meter,
        withCauses: settings.includeCausal && settings.profile === 'full',
      });
    }
    const { OfflineReader } = await offlineCode();
    const reader = offlineReaders.get(taxonomy) ?? new OfflineReader(taxonomy);
    offlineReaders.set(taxonomy, reader);
    return reader.read(text, settings.language);
  }
}

const TOO_LONG: Warning = {
  code: 'review_truncated',
  message: `Only the first ${MAX_REVIEW_CHARACTERS} characters or ${MAX_SPANS} spans of the review were classified. Split it to have the rest read.`,
};

const NO_CAUSES: Warning = {
  code: 'causal_needs_full_profile',
  message: 'Only the full profile has causal chains, so none was looked for. Ask for that profile.',
};

function ignoresCauses({ includeCausal, profile }: ClassifySettings): boolean {
  return includeCausal && profile !== 'full';
}

/** Never ends between the halves of a surrogate pair. */
function headOf(text: string): string {
  return text.length <= MAX_REVIEW_CHARACTERS
    ? text
    : text.slice(0, MAX_REVIEW_CHARACTERS).replace(/[\ud800-\udbff]$/, '');
}

function statusOf(spans: ClassifiedSpan[], threshold: number, isIncomplete: boolean): ClassificationStatus {
  const sure = spans.filter(({ confidence_score }) => confidence_score >= threshold).length;
  if (sure === 0) return 'pending_review';
  return sure < spans.length || isIncomplete ? 'partial' : 'completed';
}
