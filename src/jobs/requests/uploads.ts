import { z } from 'zod';

const MAX_UPLOADS = 100;

export const uploadsSchema = z
  .record(
    z.string().min(1).max(255),
    z.string().regex(/^[\w+/\r\n-]*(?:==?\s*)?$/, "give the file's bytes in base64."),
  )
  .refine((uploads) => Object.keys(uploads).length <= MAX_UPLOADS, `send at most ${MAX_UPLOADS} files.`)
  .describe('Files in base64, by the names that steps use for them.');

export type Uploads = z.output<typeof uploadsSchema>;

export function decodeUploads(uploads: Uploads = {}): Record<string, Uint8Array> {
  return Object.fromEntries(
    Object.entries(uploads).map(([name, text]) => [name, Buffer.from(text, 'base64')]),
  );
}
