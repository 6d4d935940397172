import type { Command } from 'commander';
import { GannetError, isRecord, readJsonFile } from '../../core/index.js';
import type { ScrapeOptions } from '../../index.js';
import { given } from './values.js';

export type ModelFlags = { schema?: string; prompt?: string; model?: string };
export type ExtractFlags = ModelFlags & {
  onlyFound?: boolean;
  fields?: string;
  itemSelector?: string;
  preset?: string;
  recipe?: string;
};

export function addExtractFlags(command: Command): Command {
  command
    .optionsGroup('Extraction:')
    .option('--fields <file>', 'a JSON file of names and selectors, such as { "price": ".price" }')
    .option('--item-selector <selector>', 'with --fields: read a record from each match')
    .option('--preset <name>', 'with no selectors: product, article, records or reviews')
    .option('--recipe <file>', 'a recipe that "gannet learn" wrote');
  return addModelFlags(command).option(
    '--only-found',
    "turn the model's values that are not on the page to null",
  );
}

export function addModelFlags(command: Command): Command {
  return command
    .option('--schema <file>', 'a JSON Schema for a language model to fill in')
    .option('--prompt <text>', 'what a language model should read, in plain words')
    .option('--model <name>', 'one of GANNET_LLM_ALLOWED_MODELS, in place of the default');
}

/** The files' contents are passed on as they are; the options' schema checks them. */
export async function extractOptionOf({
  fields,
  itemSelector,
  preset,
  recipe,
  schema,
  prompt,
  model,
  onlyFound,
}: ExtractFlags): Promise<ScrapeOptions['extract']> {
  if (itemSelector && !fields)
    throw new GannetError('invalid_request', '--item-selector needs --fields FILE. Add it.');
  const asked = schema === undefined ? given({ prompt }) : { schema };
  const asksModel = Object.keys(asked).length > 0;
  if ((model !== undefined || onlyFound) && !asksModel)
    throw new GannetError('invalid_request', '--model and --only-found need --schema or --prompt. Add one.');
  const ways = Object.keys(given({ fields, preset, recipe, ...asked })).map((name) => `--${name}`);
  if (ways.length > 1)
    throw new GannetError('invalid_request', `${ways.join(' and ')} are alternatives. Give one.`);
  if (asksModel) {
    const json = schema === undefined ? undefined : await readJsonFile(schema);
    return given({ schema: json, prompt, model, onlyFound }) as ScrapeOptions['extract'];
  }
  if (preset !== undefined) return { preset } as ScrapeOptions['extract'];
  if (recipe) return { recipe: await readJsonFile(recipe) } as ScrapeOptions['extract'];
  if (!fields) return undefined;
  return {
    ...fieldsOptionOf(await readJsonFile(fields)),
    ...given({ itemSelector }),
  } as ScrapeOptions['extract'];
}

/** A file holds either the fields themselves or the whole option, as the API takes it. */
function fieldsOptionOf(file: unknown): object {
  const isWholeOption = isRecord(file) && isRecord(file.fields) && !('selector' in file.fields);
  return isWholeOption ? file : { fields: file };
}
