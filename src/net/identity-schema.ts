import { z } from 'zod';

export const viewportSchema = z.strictObject({
  width: z.int().min(100).max(7680),
  height: z.int().min(100).max(4320),
});

/** Text that `Intl` knows, in the spelling that it prefers. */
function knownTo(spell: (text: string) => string | undefined, remedy: string): z.ZodString {
  const spelled = (text: string): string | undefined => {
    try {
      return spell(text);
    } catch {
      return undefined;
    }
  };
  return z
    .string()
    .max(100)
    .refine(spelled, remedy)
    .overwrite((text) => spelled(text) ?? text);
}

export const identitySchema = z
  .strictObject({
    device: z.enum(['desktop', 'mobile']).optional(),
    userAgent: z
      .string()
      .regex(/^[ -~]{1,1000}$/, 'a user agent is one line of ASCII text.')
      .optional()
      .describe('The text itself, or "browser" for an ordinary browser\'s. By default it names Gannet.'),
    viewport: viewportSchema.optional().describe('The size of the window.'),
    locale: knownTo(
      (text) => /^[a-z]{2,3}(?:-.+)?$/.exec(new Intl.Locale(text.replace('_', '-')).baseName)?.[0],
      'give a language tag such as "de-DE".',
    )
      .optional()
      .describe('A language tag such as "de-DE".'),
    timezone: knownTo(
      (timeZone) =>
        /^[a-z].*/i.exec(new Intl.DateTimeFormat('en', { timeZone }).resolvedOptions().timeZone)?.[0],
      'give a time zone such as "Europe/Berlin".',
    )
      .optional()
      .describe('A time zone such as "Europe/Berlin".'),
    location: z
      .strictObject({ latitude: z.number().min(-90).max(90), longitude: z.number().min(-180).max(180) })
      .optional()
      .describe('What a page that asks for the position is told. Without it, the page is refused.'),
  })
  .describe('How to appear to the site, in headers and in the page.');

/** Plain data, which can be kept and given back as the `identity` option. */
export type Identity = z.output<typeof identitySchema>;
