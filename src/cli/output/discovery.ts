import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { GannetError, messageOf } from '../../core/index.js';
import { type DiscoveryReport, type Draft, SAMPLE_UPLOAD } from '../../flow/index.js';
import { say } from './terminal.js';

const INSTRUCTIONS = 'instructions.json';
const DATA = 'data.json';

/** JSON with one line for each element. */
export function formatReport({ elements, ...rest }: DiscoveryReport): string {
  const lines = elements.map((element) => `\n    ${JSON.stringify(element)}`);
  return `${JSON.stringify(rest, null, 2).slice(0, -2)},\n  "elements": [${lines.join(',')}\n  ]\n}`;
}

/** An earlier draft may have been edited since. */
export function checkDraftFolder(folder: string): void {
  const taken = [INSTRUCTIONS, DATA].map((name) => join(folder, name)).find((path) => existsSync(path));
  if (taken)
    throw new GannetError('invalid_request', `${taken} exists already. Remove it, or name another folder.`);
}

export async function saveDraft(folder: string, { instructions, data, notes }: Draft): Promise<void> {
  const [instructionsPath, dataPath] = [join(folder, INSTRUCTIONS), join(folder, DATA)];
  await saveFile(instructionsPath, `${JSON.stringify(instructions, null, 2)}\n`);
  await saveFile(dataPath, `${JSON.stringify(data, null, 2)}\n`);
  if (Object.values(data).includes(SAMPLE_UPLOAD))
    await saveFile(join(folder, SAMPLE_UPLOAD), 'A sample upload.\n');
  say(`Wrote a draft. Run it with: gannet run ${instructionsPath} --vars ${dataPath}`);
  for (const note of notes) say(`- ${note}`);
}

export async function saveFile(path: string, content: string | Uint8Array): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, content);
  } catch (error) {
    const message = `Cannot write ${path}: ${messageOf(error)}. Name a folder that can be written to.`;
    throw new GannetError('invalid_request', message, { cause: error });
  }
}
