import { type FileHandle, mkdtemp, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writing } from './write-error.js';

/** Values that wait in a temporary file, to be read back once in order. */
export class Spool<T> {
  readonly #folder: string;
  readonly #file: FileHandle;

  private constructor(folder: string, file: FileHandle) {
    this.#folder = folder;
    this.#file = file;
  }

  static open<T>(): Promise<Spool<T>> {
    return writing(tmpdir(), async () => {
      const folder = await mkdtemp(join(tmpdir(), 'gannet-export-'));
      const file = await open(join(folder, 'values'), 'w+');
      // Elsewhere an open file outlives its name, so that even a killed process leaves nothing behind.
      if (process.platform !== 'win32') await rm(folder, { recursive: true });
      return new Spool<T>(folder, file);
    });
  }

  add(values: T[]): Promise<void> {
    const lines = values.map((value) => `${JSON.stringify(value)}\n`).join('');
    return writing(tmpdir(), () => this.#file.writeFile(lines));
  }

  async *read(): AsyncIterable<T[]> {
    let rest = '';
    for await (const chunk of this.#file.createReadStream({ start: 0, encoding: 'utf8', autoClose: false })) {
      const lines: string[] = chunk.split('\n');
      lines[0] = rest + lines[0];
      rest = lines.pop() ?? '';
      if (lines.length > 0) yield lines.map((line) => JSON.parse(line));
    }
  }

  async close(): Promise<void> {
    await this.#file.close();
    await rm(this.#folder, { recursive: true, force: true });
  }
}
