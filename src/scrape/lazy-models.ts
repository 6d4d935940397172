import type { Model, Models } from '../model/index.js';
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
}
