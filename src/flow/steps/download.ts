import type { Download } from 'playwright-core';
import { z } from 'zod';
import { defineStep } from '../language/definition.js';
import { selector } from '../language/step.js';
import { MAX_FILE_BYTES } from '../limits.js';
import type { StepContext } from '../runtime/context.js';
import { tooLarge } from '../runtime/files.js';

export const download = defineStep({
  types: ['download'],
  summary: 'Keeps a file that the page gives for download as an artifact.',
  fields: () => ({
    selector: selector()
      .optional()
      .describe('What to click. Without it or `url`, the download that an earlier step began.'),
    url: z.string().min(1).optional().describe('A file to fetch as a link on the page would.'),
    path: z.string().min(1).optional().describe('A local file to write, or a folder if it ends in a slash.'),
  }),
  check: ({ selector, url }) => (selector && url ? 'give "selector" or "url", not both.' : undefined),
  writes: ({ name }) => (name ? [name] : []),
  async run({ selector: target, url, path, name }, context) {
    const { run } = context;
    if (path !== undefined) run.files.checkPath(path);
    if (target !== undefined) {
      const element = await context.find(target);
      run.downloads.length = 0;
      await context.call(`clicking "${target}"`, (options) => element.click(options));
    }
    if (url !== undefined) {
      const { href } = (await import('../page/navigation.js')).resolveUrl(url, context.frame.url());
      run.downloads.length = 0;
      await context.call(`asking for ${href}`, () =>
        context.frame.evaluate((link) => Object.assign(document.createElement('a'), link).click(), {
          href,
          download: '',
        }),
      );
    }
    const started = await context.until('waiting for a download to start', async () => run.downloads.shift());
    const bytes = await bytesOf(started, context);
    const place = /[/\\]$/.test(path ?? '') ? { folder: path } : { file: path };
    const kept = await run.files.keep({ kind: 'download', name: started.suggestedFilename(), bytes }, place);
    if (name)
      run.memory.gather(name, { name: kept.name, size: kept.size, path: kept.path, url: started.url() });
  },
});

async function bytesOf(started: Download, context: StepContext): Promise<Buffer> {
  const name = started.suggestedFilename();
  try {
    return await context.call(`downloading "${name}"`, async () => {
      const chunks: Buffer[] = [];
      let size = 0;
      for await (const chunk of await started.createReadStream()) {
        size += chunk.length;
        if (size > MAX_FILE_BYTES) throw tooLarge(name);
        chunks.push(chunk);
      }
      return Buffer.concat(chunks);
    });
  } finally {
    await context.operation.race(started.cancel().then(() => started.delete()));
  }
}
