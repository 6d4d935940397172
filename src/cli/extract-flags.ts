import type { Command } from 'commander';
import { GannetError, isRecord, readJsonFile } from '../core/index.js';
import type { ScrapeOptions } from '../index.js';
import { given } from './flag-values.js';

export type ExtractFlags = { fields?: string; itemSelector?: string; preset?: string; recipe?: string };

export function addExtractFlags(command: Command): Command {
  return command
    .optionsGroup('Extraction:')
    .option('--fields <file>', 'a JSON file of names and selectors, such as { "price": ".price" }')
    .option('--item-selector <selector>', 'with --fields: read a record from each match')
    .option('--preset <name>', 'with no selectors: product, article or records')
    .option('--recipe <file>', 'a recipe that "gannet learn" wrote');
}

/** The files' contents are passed on as they are; the options' schema checks them. */
export async function extractOptionOf({
  fields,
  itemSelector,
  preset,
  recipe,
}: ExtractFlags): Promise<ScrapeOptions['extract']> {
  if (itemSelector && !fields)
    throw new GannetError('invalid_request', '--item-selector needs --fields FILE. Add it.');
  const ways = Object.keys(given({ fields, preset, recipe })).map((name) => `--${name}`);
  if (ways.length > 1)
    throw new GannetError('invalid_request', `${ways.join(' and ')} are alternatives. Give one.`);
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
