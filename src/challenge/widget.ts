import type { Frame } from 'playwright-core';

/** A CAPTCHA inside a page that is otherwise the one wanted. */
export type Widget = { frame: Frame; selector: string; solvedSelector?: string };

export const USUAL_WIDGETS =
  '.g-recaptcha, .h-captcha, .cf-turnstile, [data-sitekey], iframe[src*="captcha" i]';

export async function isShown({ frame, selector }: Widget): Promise<boolean> {
  return (await frame.locator(selector).filter({ visible: true }).count()) > 0;
}

/** Widgets keep their proof in a field that people do not see. */
export async function isSolved(widget: Widget): Promise<boolean> {
  const { frame, selector, solvedSelector } = widget;
  if (solvedSelector !== undefined) return (await frame.locator(solvedSelector).count()) > 0;
  if (!(await isShown(widget))) return true;
  return frame
    .locator(selector)
    .locator('xpath=..')
    .locator(':is(input, textarea)[name$="response" i]')
    .evaluateAll((fields: HTMLInputElement[]) => fields.some(({ value }) => value !== ''));
}

/** Runs in the page. Gives the names that no field has. */
export function writeFields({
  fields,
  submit,
}: {
  fields: Record<string, string>;
  submit: boolean;
}): string[] {
  const named = (name: string): HTMLInputElement[] =>
    [...document.getElementsByName(name)] as HTMLInputElement[];
  const missing = Object.keys(fields).filter((name) => named(name).length === 0);
  if (missing.length > 0) return missing;
  let form = document.forms.item(0);
  for (const [name, value] of Object.entries(fields)) {
    for (const field of named(name)) {
      field.value = value;
      for (const type of ['input', 'change']) field.dispatchEvent(new Event(type, { bubbles: true }));
      form = field.form ?? form;
    }
  }
  if (submit) form?.requestSubmit();
  return [];
}
