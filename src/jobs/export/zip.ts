import { PassThrough, Readable } from 'node:stream';
import type { Items } from './item.js';
import { markdownFiles } from './markdown.js';

export async function* zip(items: Items): AsyncIterable<Buffer> {
  const { ZipFile } = await import('yazl');
  const archive = new ZipFile();
  const output = archive.outputStream.pipe(new PassThrough());
  archive.on('error', (error) => output.destroy(error));

  // Each file is added only once the archive has asked for the one before, so a slow reader holds us back.
  // The archive keeps every entry's callback, so all share one, and no text outlives its turn.
  let waiting: { text: string; resume(): void } | undefined;
  const supply = (give: (error: null, content: Readable) => void): void => {
    give(null, Readable.from(Buffer.from(waiting?.text ?? '')));
    waiting?.resume();
  };
  output.once('close', () => waiting?.resume());

  async function fill(): Promise<void> {
    for await (const { name, text } of markdownFiles(items)) {
      if (output.destroyed) return;
      await new Promise<void>((resume) => {
        waiting = { text, resume };
        archive.addReadStreamLazy(name, supply);
      });
    }
    archive.end();
  }
  fill().catch((error) => output.destroy(error));
  yield* output;
}
