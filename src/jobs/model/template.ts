import { randomUUID } from 'node:crypto';
import { type Answer, commonLayout, type Imitation, type Layout, similarityOf } from '../../extract/index.js';
import type { Recipe } from '../../extract/schema.js';
import {
  CHECKS_NEEDED,
  FIRST_SPOT_GAP,
  MAX_LESSONS,
  MAX_SAMPLES,
  MAX_SPOT_GAP,
  SAMPLES_NEEDED,
  UNFAMILIAR_BY,
} from './limits.js';

export type Sample = { source: Uint8Array; layout: Layout; answer: Answer; calls: number; costUsd: number };

/** What is known of a template. A job saves it, so it outlives a resume and reaches other workers. */
export type Knowledge = {
  id: string;
  revision: number;
  host: string;
  layout: Layout;
  /** The least similarity of a page on which the model has confirmed the recipe. */
  floor: number;
  recipe?: Recipe;
  checksPassed: number;
  /** The fields that stay with the model. */
  modelFields: string[];
  /** The recipe's warnings that the model has shown to be harmless, such as that of an absent field. */
  settledDoubts: string[];
  /** What a page costs when the model reads it. */
  price: { calls: number; costUsd: number };
};

/** All that it takes to carry on learning a template. */
export type Progress = { known: Knowledge; samples: Sample[]; lessons: number; spotGap: number };

/** How to study a sample. Both run on a thread. */
export type Study = {
  learn(samples: Sample[]): Promise<Imitation>;
  /** The fields in which the recipe differs from the sample, and its doubts about the page. */
  compare(recipe: Recipe, sample: Sample): Promise<{ differing: string[]; doubts: string[] }>;
};

/** One kind of page, from the model's first answers about it to a recipe that is trusted. */
export class Template {
  #samples: Sample[] = [];
  #lessons = 0;
  #asking = 0;
  #sinceCheck = 0;
  #spotGap = FIRST_SPOT_GAP;
  #studies: Promise<unknown> = Promise.resolve();
  #waiting: (() => void)[] = [];

  constructor(public known: Knowledge) {}

  static startingWith(host: string, layout: Layout, id: string = randomUUID()): Template {
    const nothing = { checksPassed: 0, modelFields: [], settledDoubts: [], price: { calls: 1, costUsd: 0 } };
    return new Template({ id, revision: 0, host, layout, floor: 1, ...nothing });
  }

  get progress(): Progress {
    return { known: this.known, samples: this.#samples, lessons: this.#lessons, spotGap: this.#spotGap };
  }

  /** Carries on from where another worker has got to. */
  resume({ known, samples, lessons, spotGap }: Progress): void {
    if (known.revision < this.known.revision) return;
    if (known.revision > this.known.revision) {
      this.known = known;
      this.#sinceCheck = 0;
    }
    this.#samples = samples;
    this.#lessons = lessons;
    this.#spotGap = spotGap;
  }

  get isTrusted(): boolean {
    return this.known.recipe !== undefined && this.known.checksPassed >= CHECKS_NEEDED;
  }

  get isBusy(): boolean {
    return this.#asking > 0;
  }

  /** Whether it is being learned and lacks more answers than are on their way. */
  get wantsAnswer(): boolean {
    const { recipe, checksPassed } = this.known;
    const lacking = recipe ? CHECKS_NEEDED - checksPassed : SAMPLES_NEEDED - this.#samples.length;
    return this.#asking < Math.max(1, lacking);
  }

  isUnfamiliar(layout: Layout): boolean {
    return similarityOf(layout, this.known.layout) < this.known.floor - UNFAMILIAR_BY;
  }

  /** Counts a page, and says whether it is the one to spot-check. */
  isDueForCheck(): boolean {
    return ++this.#sinceCheck >= this.#spotGap && !this.isBusy;
  }

  /** Resolves when an answer that is on its way has been studied, or has failed. */
  changed(): Promise<void> {
    return new Promise((wake) => this.#waiting.push(wake));
  }

  /** Asks the model about a page, and learns from its answer. Resolves to false if the page is of another kind. */
  async consult(ask: () => Promise<Sample>, study: Study): Promise<boolean> {
    this.#asking++;
    this.#sinceCheck = 0;
    try {
      const sample = await ask();
      const studied = this.#studies.then(() => this.#study(sample, study));
      // A failure goes to this page alone.
      this.#studies = Promise.allSettled([studied]);
      return await studied;
    } finally {
      this.#asking--;
      for (const wake of this.#waiting.splice(0)) wake();
    }
  }

  async #study(sample: Sample, study: Study): Promise<boolean> {
    const { recipe, modelFields } = this.known;
    const { differing = [], doubts = [] } = recipe ? await study.compare(recipe, sample) : {};
    const faulty = differing.filter((field) => !modelFields.includes(field));
    if (faulty.length > 0 && this.isTrusted && this.isUnfamiliar(sample.layout)) return false;

    this.#samples = [...this.#samples, sample].slice(-MAX_SAMPLES);
    if (!recipe || faulty.length > 0) await this.#learn(study, faulty);
    // With fields left to the model, a new lesson costs no extra call, and may free them.
    else if (this.isTrusted && modelFields.length > 0) await this.#learn(study, []);
    else this.#pass(sample, doubts);
    return true;
  }

  #pass(sample: Sample, doubts: string[]): void {
    const { checksPassed, settledDoubts, floor, layout } = this.known;
    if (this.isTrusted) this.#spotGap = Math.min(MAX_SPOT_GAP, this.#spotGap * 3);
    this.#update({
      checksPassed: checksPassed + 1,
      settledDoubts: [...new Set([...settledDoubts, ...doubts])],
      floor: Math.min(floor, similarityOf(sample.layout, layout)),
    });
  }

  async #learn(study: Study, faulty: string[]): Promise<void> {
    const wasTrusted = this.isTrusted;
    if (wasTrusted) this.#lessons = 0;
    this.#spotGap = FIRST_SPOT_GAP;
    this.#update({ recipe: undefined, checksPassed: 0 });
    if (this.#samples.length < SAMPLES_NEEDED) return;

    const { recipe, judged, missed } = await study.learn(this.#samples);
    // What no longer fits the earlier pages means that the site has changed.
    if (missed.length > 0 && wasTrusted && faulty.length > 0) this.#samples = this.#samples.slice(-1);
    if (missed.length > 0 && this.#samples.length < MAX_SAMPLES) return;

    const stubborn = ++this.#lessons >= MAX_LESSONS ? [...this.known.modelFields, ...faulty] : [];
    const layout = commonLayout(this.#samples.map((sample) => sample.layout));
    const mean = (key: 'calls' | 'costUsd'): number =>
      this.#samples.reduce((sum, sample) => sum + sample[key], 0) / this.#samples.length;
    this.#update({
      recipe,
      modelFields: [...new Set([...judged, ...missed, ...stubborn])],
      layout,
      floor: Math.min(...this.#samples.map((sample) => similarityOf(sample.layout, layout))),
      price: { calls: Math.round(mean('calls')), costUsd: mean('costUsd') },
    });
  }

  #update(change: Partial<Knowledge>): void {
    this.known = { ...this.known, ...change, revision: this.known.revision + 1 };
  }
}
