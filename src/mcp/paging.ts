// A job's stored results as one long text, which is read a portion at a time.
import type { ImageContent } from '@modelcontextprotocol/sdk/types.js';
import { z } from 'zod';
import type { Jobs } from '../jobs/index.js';
import type { Job } from '../store/index.js';
import { MAX_IMAGES } from './limits.js';
import { render } from './rendering.js';

/** The place `offset` characters into the first result after the one numbered `after`. */
export type Cursor = { after: number; offset: number };

export type Portion = { text: string; images: ImageContent[]; next: Cursor; hasMore: boolean };

export const START: Cursor = { after: 0, offset: 0 };

export const cursorSchema = z
  .string()
  .regex(/^\d{1,9}:\d{1,9}$/, 'give the cursor that the last answer ended with, or none to start over.')
  .transform((text): Cursor => {
    const [after = 0, offset = 0] = text.split(':').map(Number);
    return { after, offset };
  })
  .optional()
  .describe('From the end of the last answer.');

export const formatCursor = ({ after, offset }: Cursor): string => `${after}:${offset}`;

/** Whole results while they fit. Only one that is too long by itself is cut. */
export async function readPortion(jobs: Jobs, job: Job, from: Cursor, maxChars: number): Promise<Portion> {
  const separator = job.type === 'map' ? '\n' : '\n\n---\n\n';
  const portion: Portion = { text: '', images: [], next: from, hasMore: false };
  for await (const { seq, result } of jobs.numberedResults(job.id, { after: from.after })) {
    const { after, offset } = portion.next;
    const rendered = await render(result, job, jobs);
    const rest = (portion.text && separator) + rendered.text.slice(offset);
    const images = offset === 0 ? rendered.images : [];
    const fits =
      portion.text.length + rest.length <= maxChars && portion.images.length + images.length <= MAX_IMAGES;
    if (!fits && portion.text) return { ...portion, hasMore: true };
    if (!fits) {
      const text = headOf(rest, maxChars);
      return { text, images, next: { after, offset: offset + text.length }, hasMore: true };
    }
    portion.text += rest;
    portion.images.push(...images);
    portion.next = { after: seq, offset: 0 };
  }
  return portion;
}

/** Ends after a paragraph, a line or a word if one is near, and never inside a character. */
export function headOf(text: string, maxChars: number): string {
  const head = text.slice(0, maxChars);
  for (const gap of ['\n\n', '\n', ' ']) {
    const at = head.lastIndexOf(gap);
    if (at >= maxChars * 0.75) return head.slice(0, at + gap.length);
  }
  return head.replace(/[\uD800-\uDBFF]$/, '');
}
