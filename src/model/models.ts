import { GannetError, suggest } from '../core/index.js';
import { Chat } from './chat.js';
import { Endpoint } from './endpoint.js';
import { Model } from './model.js';
import type { ModelSettings } from './schema.js';
import { settingsFromEnvironment } from './settings.js';

/** The models that the operator allows, all at one endpoint. */
export class Models {
  readonly #byName = new Map<string, Model>();
  readonly #defaultName: string;

  /** Throws `model_unavailable` if neither `settings` nor the environment names a model. */
  constructor(settings: ModelSettings = settingsFromEnvironment()) {
    const { model, allowedModels, maxOutputTokens, contextTokens } = settings;
    const endpoint = new Endpoint(settings);
    this.#defaultName = model;
    for (const name of [model, ...allowedModels]) {
      this.#byName.set(name, new Model(name, new Chat(endpoint, name, maxOutputTokens), contextTokens));
    }
  }

  /** Throws `invalid_request` for a model that is not allowed. */
  get(name = this.#defaultName): Model {
    const model = this.#byName.get(name);
    if (model) return model;
    const advice = suggest(name, [...this.#byName.keys()]);
    const message = `The model "${name}" is not allowed. ${advice} GANNET_LLM_ALLOWED_MODELS adds others.`;
    throw new GannetError('invalid_request', message);
  }
}
