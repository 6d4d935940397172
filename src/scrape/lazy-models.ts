import { GannetError } from '../core/index.js';
import type { Meter, Model, Models } from '../model/index.js';
import type { ModelSettings } from '../model/schema.js';

/** Stands in for the operator's models, whose code is loaded only once a call needs one. */
export class LazyModels {
  readonly #settings: ModelSettings | undefined;
  #models: Models | undefined;

  /** Without `settings`, the environment is read on first use. */
  constructor(settings?: ModelSettings) {
    this.#settings = settings;
  }

  /** Rejects with `model_unavailable` if no model is set, and `invalid_request` if `name` is not allowed. */
  async get(name?: string): Promise<Model> {
    const { Models } = await import('../model/index.js');
    this.#models ??= new Models(this.#settings);
    return this.#models.get(name);
  }

  /** Picking a model that is not allowed is a bad option, whereas having none fails the page. */
  async refuseForbidden(name: string | undefined): Promise<void> {
    if (name === undefined) return;
    await this.get(name).catch((error) => {
      if (GannetError.from(error).code !== 'model_unavailable') throw error;
    });
  }
}

/** One page's use of the models, with the meter that becomes its `usage`. */
export class ModelUse {
  constructor(
    private readonly models: LazyModels,
    public meter?: Meter,
  ) {}

  async open(name?: string): Promise<{ model: Model; meter: Meter }> {
    const [model, { Meter }] = await Promise.all([this.models.get(name), import('../model/index.js')]);
    this.meter ??= new Meter();
    return { model, meter: this.meter };
  }
}
