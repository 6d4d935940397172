// What runs in the worker threads. Its functions take and give only plain data.
import { blockFingerprints, readSource, type Source } from '../../content/index.js';
import { type ErrorInfo, GannetError } from '../../core/index.js';
import { type FactOptions, type PageFacts, readPageFacts } from '../../crawl/index.js';
import type { Example, Learning } from '../../extract/index.js';
import { type Reading, type ReadRequest, readResponse } from '../../scrape/index.js';
import { packSync } from './packing.js';

export type ThreadRequest = ReadRequest & { factOptions?: FactOptions; keepsSource: boolean };

export type ThreadReading = { reading: Reading; facts?: PageFacts; source?: Uint8Array };

export type SourceExample = Pick<Example, 'data'> & { source: Source };

/** Answers once the thread has loaded. */
export const greet = (): boolean => true;

/** Converts a response, and takes all else that a job wants of it from the same parse. */
export async function read(request: ThreadRequest): Promise<ThreadReading> {
  const { reading, document } = await readResponse(request);
  if (reading.kind !== 'content' || !document) return { reading };
  const { factOptions, headers, keepsSource, source } = request;
  return {
    reading,
    facts: factOptions && readPageFacts(document, { ...factOptions, headers }),
    source: keepsSource ? packSync(source) : undefined,
  };
}

/** Undefined for what is not a document, which `read` goes on to report. */
export async function fingerprint(source: Source): Promise<number[] | undefined> {
  try {
    return blockFingerprints((await readSource(source)).root);
  } catch (error) {
    if (error instanceof GannetError) return undefined;
    throw error;
  }
}

/** An error loses its code on the way out of a thread, so it goes as data. */
export async function learn(examples: SourceExample[]): Promise<Learning | { error: ErrorInfo }> {
  try {
    const { learnRecipe } = await import('../../extract/index.js');
    return learnRecipe(
      await Promise.all(
        examples.map(async ({ source, data }) => ({ document: await readSource(source), data })),
      ),
    );
  } catch (error) {
    return { error: GannetError.from(error).toJSON() };
  }
}
