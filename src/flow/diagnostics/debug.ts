import { isUtf8 } from 'node:buffer';
import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, join, relative, resolve } from 'node:path';
import type { Operation } from '../../core/index.js';
import { secretMasks } from '../page/screenshots.js';
import { reasonOf } from '../runtime/browser-fault.js';
import type { NewArtifact } from '../runtime/files.js';
import type { Run, StepEvent } from '../runtime/run.js';
import type { LocalRunOptions } from '../schema.js';

const SCREENSHOT_TIMEOUT_MS = 5000;
const MAX_SCREENSHOTS = 500;
const MAX_FOLDER_FILES = 500;
const MAX_FOLDER_BYTES = 50_000_000;

type Mode = NonNullable<LocalRunOptions['debug']>;

/** What a debug mode keeps of a run. Nothing that fails here fails the run: it is a warning. */
export class Debugger {
  readonly #run: Run;
  readonly #mode: Mode;
  readonly #operation: Operation;
  #screenshots = 0;
  #lastStarted: string | undefined;

  constructor(run: Run, mode: Mode, operation: Operation) {
    this.#run = run;
    this.#mode = mode;
    this.#operation = operation;
  }

  async at(moment: 'start' | 'end'): Promise<void> {
    if (this.#mode === moment || this.#mode === 'all') await this.#shoot(moment);
  }

  /** A step that holds others shows nothing that they have not. */
  async after({ path, type, status }: StepEvent): Promise<void> {
    const isInnermost = this.#lastStarted === path;
    this.#lastStarted = status === 'started' ? path : undefined;
    if (this.#mode === 'all' && status === 'completed' && isInnermost)
      await this.#shoot(`${path}-${type}`.replace(/\W+/g, '-'));
  }

  async keepText(kind: NewArtifact['kind'], name: string, text: string): Promise<void> {
    if (this.#mode === 'none') return;
    await this.#guarded(name, () =>
      this.#run.files.keep({ kind, name, bytes: Buffer.from(this.#run.secrets.hide(text)) }),
    );
  }

  async keepFolder(folder: string): Promise<void> {
    if (this.#mode === 'none') return;
    await this.#guarded(folder, async () => {
      const entries = await readdir(folder, { recursive: true, withFileTypes: true });
      const own = new Set(this.#run.files.artifacts.map(({ path }) => path));
      const paths = entries
        .filter((entry) => entry.isFile())
        .map((entry) => resolve(entry.parentPath, entry.name));
      let size = 0;
      for (const [index, path] of paths.filter((path) => !own.has(path)).entries()) {
        size += (await stat(path)).size;
        if (index >= MAX_FOLDER_FILES || size > MAX_FOLDER_BYTES)
          throw new Error(`it has more than ${MAX_FOLDER_FILES} files or ${MAX_FOLDER_BYTES / 1e6} MB`);
        const read = await readFile(path);
        const bytes = isUtf8(read) ? Buffer.from(this.#run.secrets.hide(read.toString())) : read;
        await this.#run.files.keep({
          kind: 'log',
          name: join(basename(resolve(folder)), relative(folder, path)),
          bytes,
        });
      }
    });
  }

  async #shoot(label: string): Promise<void> {
    const name = `${String(++this.#screenshots).padStart(3, '0')}-${label}.png`;
    await this.#guarded(this.#screenshots > MAX_SCREENSHOTS ? 'further screenshots' : name, async () => {
      if (this.#screenshots > MAX_SCREENSHOTS) throw new Error(`the limit is ${MAX_SCREENSHOTS}`);
      const { page } = this.#run.tab;
      const shoot = async (): Promise<Buffer> =>
        page.screenshot({ mask: await secretMasks(page, this.#run.secrets) });
      const bytes = await this.#operation.within(SCREENSHOT_TIMEOUT_MS, (part) => part.race(shoot()));
      await this.#run.files.keep({ kind: 'screenshot', name, bytes });
    });
  }

  async #guarded(subject: string, work: () => Promise<unknown>): Promise<void> {
    await work().catch((error: unknown) =>
      this.#operation.warn('debug_incomplete', `Could not keep ${subject}: ${reasonOf(error)}`),
    );
  }
}
