import type { Cookie } from 'playwright-core';
import { z } from 'zod';
import { defineStep } from '../language/definition.js';

const MAX_COOKIES = 300;
/** A shorter value is a setting, not a session. */
const MIN_SECRET_LENGTH = 8;
const DEFAULT_KEY = 'retrievedCookies';

export const manageCookies = defineStep({
  types: ['manageCookies'],
  summary: "Adds, reads or removes the browser's cookies.",
  readOnly: true,
  fields: () => ({
    action: z.enum(['add', 'get', 'delete', 'clear']),
    cookies: z
      .array(
        z.strictObject({
          name: z.string().min(1),
          value: z.string(),
          url: z.string().optional().describe('With neither this nor `domain`, the current page.'),
          domain: z.string().optional(),
          path: z.string().optional(),
          expires: z.number().optional().describe('Unix time in seconds.'),
          httpOnly: z.boolean().optional(),
          secure: z.boolean().optional(),
          sameSite: z.enum(['Strict', 'Lax', 'None']).optional(),
        }),
      )
      .max(MAX_COOKIES)
      .optional(),
    name: z.string().min(1).optional().describe('Only the cookies of this name.'),
    domain: z.string().min(1).optional().describe('Only those of this domain and its subdomains.'),
    path: z.string().min(1).optional().describe('Only those with this path.'),
    contextKey: z.string().min(1).optional().describe(`Where \`get\` puts them. Default "${DEFAULT_KEY}".`),
  }),
  check({ action, cookies, name, domain, path }) {
    if (action === 'add' && !cookies) return 'give the "cookies" to add.';
    const isUnfiltered = action === 'delete' && (name ?? domain ?? path) === undefined;
    return isUnfiltered ? 'give the "name" of the cookie to delete, or use "clear".' : undefined;
  },
  writes: ({ action, contextKey = DEFAULT_KEY }) => (action === 'get' ? [contextKey] : []),
  run: (step, context) =>
    context.call(`managing cookies (${step.action})`, async () => {
      const browser = context.run.tab.context;
      if (step.action === 'add') {
        const cookies = (step.cookies ?? []).map(({ url, domain, path = '/', ...cookie }) =>
          url
            ? { ...cookie, url }
            : { ...cookie, domain: domain ?? new URL(context.page.url()).hostname, path },
        );
        for (const { value } of cookies)
          if (value.length >= MIN_SECRET_LENGTH) context.run.secrets.add(value);
        return browser.addCookies(cookies);
      }
      const chosen = (await browser.cookies()).filter((cookie) => matches(cookie, step));
      if (step.action === 'get') return context.run.memory.write(step.contextKey ?? DEFAULT_KEY, chosen);
      for (const { name, domain, path } of chosen) await browser.clearCookies({ name, domain, path });
    }),
});

function matches(cookie: Cookie, { name, domain, path }: Partial<Cookie>): boolean {
  const dotted = (host: string): string => host.toLowerCase().replace(/^\.?/, '.');
  const isInDomain = domain === undefined || dotted(cookie.domain).endsWith(dotted(domain));
  return isInDomain && (name ?? cookie.name) === cookie.name && (path ?? cookie.path) === cookie.path;
}
