import { mkdir, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { GannetError, messageOf } from '../../core/index.js';
import type { Recipe } from '../../index.js';
import { say } from './terminal.js';

const LINE_WIDTH = 110;

/** JSON in which whatever fits on a line takes one, so that each rule can be read at a glance. */
export function formatRecipe(value: unknown, indent = ''): string {
  const line = JSON.stringify(value, null, 1).replace(/\n */g, ' ');
  if (typeof value !== 'object' || value === null || indent.length + line.length <= LINE_WIDTH) return line;
  const inner = `${indent}  `;
  const members = Object.entries(value).map(
    ([key, member]) =>
      inner + (Array.isArray(value) ? '' : `${JSON.stringify(key)}: `) + formatRecipe(member, inner),
  );
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  return `${open}\n${members.join(',\n')}\n${indent}${close}`;
}

export async function saveRecipe(recipe: Recipe, path: string): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, `${formatRecipe(recipe)}\n`);
  } catch (error) {
    const message = `Cannot write ${path} (${messageOf(error)}). Name a file in a folder that you may write to.`;
    throw new GannetError('invalid_request', message, { cause: error });
  }
  say(`Wrote version ${recipe.version} of the recipe to ${path}.`);
}

export async function offerMended(recipe: Recipe, path: string | undefined): Promise<void> {
  if (path) await saveRecipe(recipe, path);
  else say('Add --save-mended FILE to keep the mended recipe.');
}
