import { messageOf, type Operation } from '../../core/index.js';
import {
  disagreements,
  type Extraction,
  type Layout,
  learnableFieldsOf,
  type Replay,
  withAnswer,
  withOnly,
} from '../../extract/index.js';
import type { Meter } from '../../model/index.js';
import type { JsonSchema } from '../../model/schema.js';
import type { Notes } from '../../store/index.js';
import { SharedLessons } from './shared-lessons.js';
import type { Knowledge, Sample, Study, Template } from './template.js';
import { Templates } from './templates.js';
import type { Workshop } from './workshop.js';

/** A page that is to be read, and the means to do it. */
export type Assignment = {
  host: string;
  source: Uint8Array;
  operation: Operation;
  meter: Meter;
  workshop: Workshop;
  ask(schema: JsonSchema): Promise<Extraction>;
};

/** `saved` is what the model would have cost, if a recipe stood in for it. */
export type Reading = { extraction: Extraction; saved?: Knowledge['price'] };

/** Reads a job's pages with the model until a template's recipe can be trusted, and with the recipe from then on. */
export class LearnOnce {
  readonly templates = new Templates();
  readonly #shared: SharedLessons | undefined;

  /** With `notes`, a job's workers learn together. */
  constructor(
    private readonly schema: JsonSchema,
    notes?: Notes,
  ) {
    this.#shared = notes && new SharedLessons(notes, this.templates);
  }

  async read(page: Assignment): Promise<Reading> {
    const layout = await page.workshop('layout', { source: page.source });
    const ruledOut = new Set<Template>();
    for (;;) {
      const template =
        this.templates.nearest(page.host, layout, ruledOut) ?? (await this.#begin(page, layout, ruledOut));
      if (!template) return { extraction: await page.ask(this.schema) };
      const attempt = await this.#attempt(template, page, layout);
      if (attempt === 'drifted') ruledOut.add(template);
      else if (attempt !== 'waited') return attempt;
    }
  }

  #begin(page: Assignment, layout: Layout, ruledOut: ReadonlySet<Template>): Promise<Template | undefined> {
    return (
      this.#shared?.enrol(page, layout, ruledOut) ?? Promise.resolve(this.templates.add(page.host, layout))
    );
  }

  async #attempt(
    template: Template,
    page: Assignment,
    layout: Layout,
  ): Promise<Reading | 'drifted' | 'waited'> {
    const { known } = template;
    const { recipe, modelFields, settledDoubts } = known;
    if (!recipe || !template.isTrusted)
      return template.wantsAnswer ? this.#consult(template, page, layout) : waitFor(template, page);

    if (template.isDueForCheck()) return this.#consult(template, page, layout);
    if (learnableFieldsOf(this.schema).every((field) => modelFields.includes(field)))
      return { extraction: await page.ask(this.schema) };

    const replay = await page.workshop('replay', { source: page.source, recipe, schema: this.schema });
    if (template.known !== known) return 'waited';
    if (replay.hasDrifted) return 'drifted';
    const isInDoubt =
      template.isUnfamiliar(layout) || doubtsOf(replay).some((doubt) => !settledDoubts.includes(doubt));
    if (isInDoubt) return template.isBusy ? waitFor(template, page) : this.#consult(template, page, layout);
    return this.#complete(replay, known, page);
  }

  /** The replay, with the fields that stay with the model. A value that breaks the schema sends it all there. */
  async #complete(replay: Replay, { modelFields, price }: Knowledge, page: Assignment): Promise<Reading> {
    if (replay.invalidFields.some((field) => !modelFields.includes(field)))
      return { extraction: await page.ask(this.schema) };
    const extraction = { data: replay.data, evidence: replay.evidence, warnings: [] };
    if (modelFields.length === 0) return { extraction, saved: price };
    const answer = await page.ask(withOnly(this.schema, modelFields));
    return { extraction: withAnswer(extraction, answer, modelFields, this.schema) };
  }

  /** What was learned while the page waited for its turn may have made the model needless. */
  #consult(template: Template, page: Assignment, layout: Layout): Promise<Reading | 'waited'> {
    const { known } = template;
    return this.#inTurn(template, page, async () =>
      template.isTrusted && template.known !== known ? 'waited' : this.#learnFrom(template, page, layout),
    );
  }

  #inTurn<T>(template: Template, { operation }: Assignment, work: () => Promise<T>): Promise<T> {
    return this.#shared ? this.#shared.inTurn(template, operation, work) : work();
  }

  async #learnFrom(template: Template, page: Assignment, layout: Layout): Promise<Reading> {
    const { source, meter } = page;
    const before = { ...meter.spent };
    const asked = page.ask(this.schema);
    const sampled = async (): Promise<Sample> => {
      const answer = await asked;
      const { calls, costUsd } = meter.spent;
      return { source, layout, answer, calls: calls - before.calls, costUsd: costUsd - before.costUsd };
    };
    const study = this.#studyOn(page);
    try {
      const belongs = await template.consult(sampled, study);
      const other = belongs ? undefined : await this.#begin(page, layout, new Set([template]));
      if (other && !other.isTrusted) await this.#inTurn(other, page, () => other.consult(sampled, study));
    } catch (error) {
      // This throws if it was the model that failed. Otherwise its answer is paid for, and good.
      await asked;
      page.operation.warn(
        'learning_failed',
        `No recipe could be learned from this page: ${messageOf(error)}`,
      );
    }
    return { extraction: await asked };
  }

  #studyOn({ workshop }: Assignment): Study {
    const { schema } = this;
    return {
      learn: (samples) => workshop('learn', { samples, schema }),
      compare: async (recipe, { source, answer }) => {
        const replay = await workshop('replay', { source, recipe, schema });
        return { differing: disagreements(answer, replay.data, schema), doubts: doubtsOf(replay) };
      },
    };
  }
}

async function waitFor(template: Template, { operation }: Assignment): Promise<'waited'> {
  operation.doing("waiting for the model's answers about pages like this one");
  await operation.race(template.changed());
  return 'waited';
}

/** Each warning by its code and the field that it names first. */
function doubtsOf({ warnings }: Replay): string[] {
  return warnings.map(({ code, message }) => `${code} ${/"[^"]*"/.exec(message)?.[0]}`);
}
