import { z } from 'zod';
import type { Operation } from '../../core/index.js';
import { askModel, type Extraction, learnableFieldsOf, splitMarkdown } from '../../extract/index.js';
import type { Meter } from '../../model/index.js';
import type { JsonSchema } from '../../model/schema.js';
import { type Page, withModelData } from '../../scrape/index.js';
import { modelSpecOf } from '../../scrape/schema.js';
import type { JobState, Notes } from '../../store/index.js';
import type { PageServices } from '../pages/visitor.js';
import { LearnOnce, type Reading } from './learn-once.js';
import { KEEP_TOKENS, MODEL_TIME_FACTOR } from './limits.js';
import type { ModelJobSettings } from './settings.js';
import { workshopOf } from './workshop.js';

export type Fetched = { page: Page; source: Uint8Array; meter: Meter; isAlone: boolean };

export type Staged = Pick<Reading, 'saved'> & { page: Page; isKept: boolean; state?: JobState };

const verdictSchema = z.object({ keep: z.boolean() });

/** What a job has the model do with each page that it has fetched: decide whether to keep it, and read its data. */
export class ModelStage {
  readonly #learnOnce: LearnOnce | undefined;

  constructor(
    private readonly settings: ModelJobSettings,
    private readonly services: Pick<PageServices, 'models' | 'readers'>,
    notes?: Notes,
  ) {
    const schema = settings.learn === false ? undefined : modelSpecOf(settings)?.schema;
    this.#learnOnce =
      schema && learnableFieldsOf(schema).length > 0 ? new LearnOnce(schema, notes) : undefined;
  }

  /** A page that `isAlone` in its job waits for no other, so its fetch and the model share one `timeoutMs`. */
  async run(fetched: Fetched, state: JobState, { signal, logger }: Operation): Promise<Staged> {
    this.#learnOnce?.templates.adopt(state);
    const { timeoutMs } = this.settings;
    const time = fetched.isAlone
      ? { timeoutMs, spentMs: fetched.page.durationMs }
      : { timeoutMs: timeoutMs * MODEL_TIME_FACTOR };
    let isKept = true;
    let reading: Reading | undefined;
    const page = await withModelData(
      fetched.page,
      { ...time, signal, logger, meter: fetched.meter },
      async (operation) => {
        isKept = await this.#keeps(fetched, operation);
        reading = isKept ? await this.#read(fetched, operation) : undefined;
        return reading?.extraction;
      },
    );
    return { page, isKept, saved: reading?.saved, state: this.#learnOnce?.templates.unsaved() };
  }

  async #keeps({ source, meter }: Fetched, operation: Operation): Promise<boolean> {
    const { keepPrompt, timeoutMs } = this.settings;
    if (keepPrompt === undefined) return true;
    const model = await this.services.models.get(modelSpecOf(this.settings)?.model);
    const workshop = workshopOf(this.services.readers, operation.signal);
    const { head, body } = await workshop('brief', { source, options: { onlyMainContent: true } });
    const question = {
      instructions: `A crawl has found a web page, whose start follows. Say whether to keep this page itself, whatever it links to.\n\nThe pages to keep: ${keepPrompt}`,
      schema: verdictSchema,
    };
    const [start] = splitMarkdown(body, Math.min(KEEP_TOKENS, model.roomFor(question)));
    const verdict = await operation.within(timeoutMs, (part) =>
      model.ask({ ...question, input: `${head}\n\n${start}` }, { operation: part, meter }),
    );
    return verdict.keep;
  }

  async #read({ page, source, meter }: Fetched, operation: Operation): Promise<Reading | undefined> {
    const given = modelSpecOf(this.settings);
    if (!given) return undefined;
    const { includeTags, excludeTags, timeoutMs } = this.settings;
    const model = await this.services.models.get(given.model);
    const workshop = workshopOf(this.services.readers, operation.signal);
    const ask = async (schema: JsonSchema | undefined): Promise<Extraction> => {
      const spec = { ...given, schema };
      const brief = await workshop('brief', { source, options: { includeTags, excludeTags } });
      const data = await operation.within(timeoutMs, (part) =>
        askModel(brief, spec, model, { operation: part, meter }),
      );
      return workshop('attest', { source, data, spec });
    };
    if (!this.#learnOnce) return { extraction: await ask(given.schema) };
    return this.#learnOnce.read({
      host: new URL(page.finalUrl).host,
      source,
      operation,
      meter,
      workshop,
      ask,
    });
  }
}
