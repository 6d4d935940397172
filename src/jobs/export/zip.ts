import { PassThrough, Readable } from 'node:stream';
import type { Items } from './item.js';
import { markdownFiles } from './markdown.js';

export async function* zip(items: Items): AsyncIterable<Buffer> {
  const { ZipFile } = await import('yazl');
  const archive = new ZipFile();
  const output = archive.outputStream.pipe(new PassThrough());
  archive.on('error', (error) => output.destroy(error));

  // Each file is added only once the archive has asked for the one before, so a slow reader holds us back.
  let resume: (() => void) | undefined;
  output.once('close', () => resume?.());
  async function fill(): Promise<void> {
    for await (const { name, text } of markdownFiles(items)) {
      if (output.destroyed) return;
      await new Promise<void>((resolve) => {
        resume = resolve;
        archive.addReadStreamLazy(name, (give) => {
          give(null, Readable.from(Buffer.from(text)));
          resolve();
        });
      });
    }
    archive.end();
  }
  fill().catch((error) => output.destroy(error));
  yield* output;
}
