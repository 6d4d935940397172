import { z } from 'zod';
import { sessionShape } from './cookies/schema.js';
import { identitySchema } from './identity-schema.js';
import { proxySchema } from './proxy/schema.js';

export { type Identity, identitySchema, viewportSchema } from './identity-schema.js';
export * from './proxy/reports.js';
export * from './proxy/schema.js';

const MAX_HEADERS = 100;
const MAX_HEADER_VALUE_LENGTH = 32_768;

/** The HTTP client and the browser write these themselves. */
const MANAGED =
  /^(?:connection|keep-alive|content-length|transfer-encoding|upgrade|expect|accept-encoding)$/i;

const nameSchema = z
  .string()
  .regex(/^[\w!#$%&'*+.^`|~-]+$/, 'a header name may hold only letters, digits and hyphens.');
const valueSchema = z
  .string()
  .max(MAX_HEADER_VALUE_LENGTH)
  .regex(
    /^[\t\x20-\x7e\x80-\xff]*$/,
    'a header value must be one line of Latin-1 text. Percent-encode the rest.',
  );

/** Headers copied from a browser's developer tools work: those that describe the connection are left out. */
export const headersSchema = z
  .record(nameSchema, valueSchema)
  .refine(
    (headers) => Object.keys(headers).length <= MAX_HEADERS,
    `at most ${MAX_HEADERS} headers are allowed.`,
  )
  .overwrite((headers) =>
    Object.fromEntries(
      Object.entries(headers)
        .filter(([name]) => !MANAGED.test(name))
        .map(([name, value]) => [name.toLowerCase(), value]),
    ),
  );

export { cookiesSchema, sessionNameSchema } from './cookies/schema.js';
/** How to reach a site and who to be there. Scrapes, jobs, flows and discovery all take these. */
export const accessShape = {
  headers: headersSchema.optional().describe("Sent to the URL's own origin."),
  proxy: proxySchema.optional(),
  identity: identitySchema.optional(),
  ...sessionShape,
};

export type AccessSettings = z.output<z.ZodObject<typeof accessShape>>;

/** Options as a job may show them: these access options may hold secrets. */
export function withAccessHidden(options: object): Record<string, unknown> {
  const isSecret = (name: string): boolean => ['headers', 'proxy', 'cookies'].includes(name);
  return Object.fromEntries(
    Object.entries(options).map(([name, value]) => [name, isSecret(name) && value ? '[hidden]' : value]),
  );
}
