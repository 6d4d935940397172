import { Command } from 'commander';
import { type AccessFlags, accessOptionsOf, addAccessFlags } from '../flags/access.js';
import { given, wholeNumber } from '../flags/values.js';
import { withExamples } from '../help.js';
import { print, reportWarnings } from '../output/terminal.js';
import { withGannet } from '../with-gannet.js';

type Flags = AccessFlags & {
  draft?: string;
  screenshot?: string;
  waitFor?: string;
  accept?: string;
  frames: boolean;
  timeout?: number;
};

const EXAMPLES = [
  'gannet discover https://example.com/contact',
  'gannet discover https://example.com/contact --draft contact',
  'gannet run contact/instructions.json --vars contact/data.json',
];

export function discoverCommand(): Command {
  const command = new Command('discover')
    .description("List a page's fields, buttons and links as JSON, or draft form instructions")
    .argument('<url>', 'the page')
    .option('--draft <dir>', 'also write instructions.json and data.json into this folder')
    .option('--screenshot <file>', 'save a PNG of the whole page')
    .option('--wait-for <selector>', 'wait for this element before looking')
    .option('--accept <selector>', 'click this button of a cookie banner first')
    .option('--no-frames', 'do not look inside iframes')
    .option('--timeout <ms>', 'the time for everything (default: 30000)', wholeNumber);
  return withExamples(addAccessFlags(command).action(discover), EXAMPLES);
}

async function discover(url: string, flags: Flags, command: Command): Promise<void> {
  const { draft: folder, accept, frames, waitFor, timeout } = flags;
  const { checkDraftFolder, formatReport, saveDraft, saveFile } = await import('../output/discovery.js');
  if (folder) checkDraftFolder(folder);
  const cookieConsent = accept ? { banner_selector: accept, accept_selector: accept } : undefined;
  const options = given({
    waitFor,
    cookieConsent,
    frames,
    screenshot: Boolean(flags.screenshot),
    draft: Boolean(folder),
    timeoutMs: timeout,
    ...(await accessOptionsOf(flags)),
  });
  const { screenshot, draft, ...report } = await withGannet(command, (gannet, signal) =>
    gannet.discover(url, { ...options, signal }),
  );

  print(formatReport(report));
  reportWarnings(report.warnings);
  if (flags.screenshot && screenshot) await saveFile(flags.screenshot, Buffer.from(screenshot, 'base64'));
  if (folder && draft) await saveDraft(folder, draft);
}
