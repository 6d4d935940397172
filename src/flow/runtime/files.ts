import { existsSync } from 'node:fs';
import { mkdir, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { GannetError, messageOf, suggest } from '../../core/index.js';
import { MAX_FILE_BYTES, MAX_MEMORY_ARTIFACT_BYTES } from '../limits.js';

const MAX_NAME_LENGTH = 120;

/** A file that a run made. It is at `path`, or else in `base64`. */
export type Artifact = {
  kind: 'screenshot' | 'pdf' | 'download' | 'page' | 'log' | 'diagnostics' | 'trace';
  name: string;
  size: number;
  path?: string;
  base64?: string;
};

export type NewArtifact = Pick<Artifact, 'kind' | 'name'> & { bytes: Uint8Array };

/** What a run may do with files. The default is nothing but to keep its artifacts in memory. */
export type FilePolicy = {
  /**
   * Lets steps name local paths. Uploads are looked for in the working folder, then in `flowDir`.
   * An artifact goes to the first of the other folders that is given and fits it.
   */
  local?: { flowDir?: string; outputDir?: string; screenshotDir?: string; fallbackDir?: string };
  /** Files to upload, by the name that steps use for them. */
  uploads?: Record<string, Uint8Array>;
  /** Stores an artifact, and says where. */
  sink?(artifact: NewArtifact): Promise<string>;
};

/** The one way for a run to read and write files. */
export class Files {
  readonly artifacts: Artifact[] = [];
  readonly #policy: FilePolicy;
  #bytesInMemory = 0;

  constructor(policy: FilePolicy = {}) {
    this.#policy = policy;
  }

  /** Whether artifacts go to a folder or a sink, and not into the result. */
  get isStored(): boolean {
    return (this.#policy.local?.outputDir ?? this.#policy.sink) !== undefined;
  }

  /** What to give Playwright's `setInputFiles` for the files that a step names. */
  async uploads(names: string[]): Promise<string[] | { name: string; mimeType: string; buffer: Buffer }[]> {
    const { local, uploads = {} } = this.#policy;
    if (local && !names.some((name) => Object.hasOwn(uploads, name)))
      return Promise.all(names.map((name) => localUpload(name, local.flowDir)));
    return names.map((name) => {
      const bytes = Object.hasOwn(uploads, name) ? uploads[name] : undefined;
      // Playwright takes the type from the name when it is empty.
      if (bytes) return { name: basename(name), mimeType: '', buffer: Buffer.from(bytes) };
      const known = Object.keys(uploads);
      const remedy = known.length > 0 ? suggest(name, known) : 'Send the file with the request.';
      throw new GannetError('invalid_request', `No upload is named "${name}". ${remedy}`);
    });
  }

  /** Refuses a path where the run may name none. */
  checkPath(path: string): void {
    if (this.#policy.local) return;
    throw new GannetError(
      'invalid_request',
      `This run may not write to "${path}". Remove the path, and take the file from the result's artifacts.`,
    );
  }

  /** `file` or `folder` is where the user wants it. The artifact's own name may come from a page. */
  async keep(
    artifact: NewArtifact,
    { file, folder }: { file?: string; folder?: string } = {},
  ): Promise<Artifact> {
    const { kind, bytes } = artifact;
    if (bytes.length > MAX_FILE_BYTES) throw tooLarge(artifact.name);
    const asked = file ?? folder;
    if (asked !== undefined) this.checkPath(asked);
    const { outputDir, screenshotDir, fallbackDir } = this.#policy.local ?? {};
    const directory =
      folder ?? outputDir ?? (kind === 'screenshot' ? screenshotDir : undefined) ?? fallbackDir;
    const name = file ? basename(file) : this.#freeName(artifact.name, directory);
    const path = file ?? (directory === undefined ? undefined : join(directory, name));
    const kept = { kind, name, size: bytes.length, ...(await this.#store({ kind, name, bytes }, path)) };
    this.artifacts.push(kept);
    return kept;
  }

  async #store(artifact: NewArtifact, path: string | undefined): Promise<Partial<Artifact>> {
    if (path !== undefined) return { path: await save(resolve(path), artifact.bytes) };
    if (this.#policy.sink) return { path: await this.#policy.sink(artifact) };
    if (this.#bytesInMemory + artifact.bytes.length > MAX_MEMORY_ARTIFACT_BYTES) {
      const message = `The run's files are over the ${MAX_MEMORY_ARTIFACT_BYTES / 1e6} MB that it keeps in memory. Name an output folder.`;
      throw new GannetError('too_large', message);
    }
    this.#bytesInMemory += artifact.bytes.length;
    return { base64: Buffer.from(artifact.bytes).toString('base64') };
  }

  /** A plain file name that replaces nothing. */
  #freeName(wanted: string, directory: string | undefined): string {
    const plain = wanted.replace(/[^\p{L}\p{N}._ ()-]+/gu, '_').replace(/^[. ]+/, '');
    const name = plain.slice(-MAX_NAME_LENGTH) || 'file';
    const extension = extname(name);
    const isTaken = (candidate: string): boolean =>
      this.artifacts.some((artifact) => artifact.name === candidate) ||
      (directory !== undefined && existsSync(join(directory, candidate)));
    let free = name;
    for (let copy = 2; isTaken(free); copy++) free = `${basename(name, extension)}-${copy}${extension}`;
    return free;
  }
}

async function localUpload(name: string, flowDir = '.'): Promise<string> {
  const places = [...new Set([resolve(name), resolve(flowDir, name)])];
  const path = places.find((place) => existsSync(place));
  const stats = path === undefined ? undefined : await stat(path);
  if (path === undefined || !stats?.isFile())
    throw new GannetError(
      'invalid_request',
      `There is no file to upload at ${places.join(' or ')}. Check the path.`,
    );
  if (stats.size > MAX_FILE_BYTES) throw tooLarge(name);
  return path;
}

async function save(path: string, bytes: Uint8Array): Promise<string> {
  try {
    await mkdir(dirname(path), { recursive: true, mode: 0o700 });
    await writeFile(path, bytes);
    return path;
  } catch (error) {
    const message = `Cannot write ${path}: ${messageOf(error)}. Name a folder that can be written to.`;
    throw new GannetError('storage_failed', message, { retryable: false, cause: error });
  }
}

export function tooLarge(name: string): GannetError {
  return new GannetError(
    'too_large',
    `"${name}" is over the limit of ${MAX_FILE_BYTES / 1e6} MB for a file.`,
  );
}
