import { z } from 'zod';
import { GannetError } from '../../core/index.js';
import { readCookies } from './read.js';

const MAX_SESSION_NAME = 100;

export const cookiesSchema = z
  .union([z.string(), z.array(z.unknown()), z.record(z.string(), z.unknown())])
  .superRefine((input, context) => {
    try {
      readCookies(input);
    } catch (error) {
      if (!(error instanceof GannetError)) throw error;
      context.addIssue({ code: 'custom', message: error.message });
    }
  })
  .describe(
    "A Cookie header, the text of a cookies.txt file or of a table from developer tools, an extension's JSON, or Playwright's storage state.",
  );

export const sessionNameSchema = z
  .string()
  .max(MAX_SESSION_NAME)
  .regex(/^[\p{L}\p{N}][\p{L}\p{N}._@-]*$/u, 'a name holds letters, digits and . _ @ -, such as "shop-ada".');

export const sessionShape = {
  cookies: cookiesSchema.optional(),
  session: sessionNameSchema
    .optional()
    .describe('A saved session, whose cookies, storage, identity and proxy are used and kept up to date.'),
  solveCaptcha: z
    .union([z.boolean(), z.enum(['handler', 'window'])])
    .optional()
    .describe(
      "Hand a challenge over: to the operator's `handler`, or to a person in a `window`. True takes the first that there is.",
    ),
};
