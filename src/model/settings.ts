import { GannetError, parseInput, parseJson, setting } from '../core/index.js';
import { type ModelSettings, modelOptionsSchema } from './schema.js';

const OPENROUTER_URL = 'https://openrouter.ai/api/v1';

/** The model that the environment names. Throws `model_unavailable` if it names none, or names it badly. */
export function settingsFromEnvironment(): ModelSettings {
  const access = accessFromEnvironment();
  const prices = setting('GANNET_LLM_PRICES');
  try {
    const options = {
      ...access,
      allowedModels: setting('GANNET_LLM_ALLOWED_MODELS')?.match(/[^,\s]+/g),
      prices: prices && parseJson(prices, 'GANNET_LLM_PRICES'),
      contextTokens: numberSetting('GANNET_LLM_CONTEXT_TOKENS'),
      maxOutputTokens: numberSetting('GANNET_LLM_MAX_OUTPUT_TOKENS'),
      concurrency: numberSetting('GANNET_LLM_CONCURRENCY'),
    };
    return parseInput(modelOptionsSchema, options, 'GANNET_LLM_ settings');
  } catch (error) {
    throw new GannetError('model_unavailable', GannetError.from(error).message);
  }
}

/** Whether the environment means there to be a model, be its settings right or not. */
export function asksForModel(): boolean {
  return (setting('GANNET_LLM_URL') ?? setting('OPENROUTER_API_KEY')) !== undefined;
}

/** OpenRouter's key goes only to OpenRouter. */
function accessFromEnvironment(): { url: string; model: string; key?: string } {
  const url = setting('GANNET_LLM_URL');
  const key = setting(url ? 'GANNET_LLM_KEY' : 'OPENROUTER_API_KEY');
  const model = (url ? undefined : setting('OPENROUTER_MODEL')) ?? setting('GANNET_LLM_MODEL');
  if (!asksForModel()) {
    throw new GannetError(
      'model_unavailable',
      'This needs a language model, and none is set. Set GANNET_LLM_URL, GANNET_LLM_MODEL and GANNET_LLM_KEY for any OpenAI-compatible API, or OPENROUTER_API_KEY and OPENROUTER_MODEL.',
    );
  }
  if (model) return { url: url ?? OPENROUTER_URL, model, key };
  const name = url ? 'GANNET_LLM_MODEL' : 'OPENROUTER_MODEL';
  throw new GannetError('model_unavailable', `No model is named. Set ${name} to one that the API offers.`);
}

function numberSetting(name: string): number | undefined {
  const value = setting(name);
  return value === undefined ? undefined : Number(value);
}
