import type { HtmlDocument } from '../content/index.js';
import type { Extraction } from './evidence.js';
import { readFields } from './fields/reader.js';
import { readPreset } from './presets/index.js';
import { replayRecipe } from './recipe/replay.js';
import type { ExtractSpec } from './schema.js';

/** Reads from a page what a checked `extract` option asks for. It is pure, so it can run in any thread. */
export function extract(document: HtmlDocument, spec: ExtractSpec): Extraction {
  if ('preset' in spec) return readPreset(document, spec.preset);
  if ('recipe' in spec) return replayRecipe(document, spec.recipe);
  const { data, evidence, warnings } = readFields(document, spec, { language: spec.language });
  return { data, evidence, warnings };
}
