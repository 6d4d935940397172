import type { Locator, Page } from 'playwright-core';
import type { StepContext } from '../runtime/context.js';
import type { Artifact } from '../runtime/files.js';
import type { Secrets } from '../runtime/secrets.js';

const MAX_MASKED_SECRETS = 20;

type Shot = { name: string; selector?: string; fullPage?: boolean; quality?: number; path?: string };

/** Keeps a screenshot of an element or the page as an artifact. A `quality` or a `.jpg` path gives a JPEG. */
export async function keepScreenshot(context: StepContext, shot: Shot): Promise<Artifact> {
  const { name, selector, fullPage = true, quality, path } = shot;
  const { page, run } = context;
  const type = quality !== undefined || /\.jpe?g$/i.test(path ?? '') ? 'jpeg' : 'png';
  const element = selector === undefined ? undefined : await context.find(selector);
  const bytes = await context.call('taking a screenshot', async (options) => {
    const settings = { ...options, type, quality, mask: await secretMasks(page, run.secrets) } as const;
    return element ? element.screenshot(settings) : page.screenshot({ ...settings, fullPage });
  });
  const artifact = { kind: 'screenshot', name: `${name}.${type === 'png' ? 'png' : 'jpg'}`, bytes } as const;
  return run.files.keep(artifact, { file: path });
}

/** The elements that show a secret as readable text. A frame is sent only a secret that it shows already. */
export async function secretMasks(page: Page, secrets: Secrets): Promise<Locator[]> {
  const values = secrets.values.slice(0, MAX_MASKED_SECRETS);
  if (values.length === 0) return [];
  const shows = (text: string): boolean => secrets.hide(text) !== text;
  const masks = page.frames().map(async (frame) => {
    const fields = frame.locator('input:not([type=password]), textarea');
    const typed = await fields.evaluateAll((all) => all.map((field) => (field as HTMLInputElement).value));
    const texts = (await frame.locator(':root').allInnerTexts()).join(' ');
    return [
      ...typed.flatMap((text, index) => (shows(text) ? [fields.nth(index)] : [])),
      ...values.filter((value) => texts.includes(value)).map((value) => frame.getByText(value)),
    ];
  });
  // A frame that has gone in the meantime shows nothing.
  return (await Promise.allSettled(masks)).flatMap((mask) => (mask.status === 'fulfilled' ? mask.value : []));
}
