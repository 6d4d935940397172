import fc from 'fast-check';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { stepSchema } from '../flow/index.js';
import { attach, screenshotOf } from './attachments.js';
import { headOf } from './paging.js';
import { COMMON_STEPS } from './step-guide.js';

test('the guide names only steps and keys that exist', () => {
  const variants: Record<string, { const?: string; enum?: string[] }>[] = [];
  z.toJSONSchema(stepSchema, {
    io: 'input',
    unrepresentable: 'any',
    override: ({ jsonSchema }) => void variants.push(Object(jsonSchema.properties)),
  });
  for (const [name, keys] of Object.entries(COMMON_STEPS)) {
    const variant = variants.find(({ type, retry }) => retry && (type?.enum ?? [type?.const]).includes(name));
    expect(Object.keys(variant ?? {}), name).toEqual(expect.arrayContaining(keys));
  }
});

test('a cut fills most of the answer and splits no character', () => {
  const texts = fc.string({
    unit: fc.constantFrom('a', '🐦', '語', ' ', '\n'),
    minLength: 40,
    maxLength: 80,
  });
  fc.assert(
    fc.property(texts, fc.integer({ min: 8, max: 39 }), (text, maxChars) => {
      const head = headOf(text, maxChars);
      expect(text.startsWith(Buffer.from(head).toString())).toBe(true);
      expect(head.length).toBeLessThanOrEqual(maxChars);
      expect(head.length).toBeGreaterThanOrEqual(maxChars * 0.75);
    }),
    { seed: 1 },
  );
});

test('an image too tall for a model, and a download that is not text, are only named', async () => {
  const tall = Buffer.alloc(24, 0).fill(0x89, 0, 1);
  tall.writeUInt32BE(9000, 20);
  const zip = { kind: 'download', name: 'a.zip', size: 3, path: '/v1/jobs/job_1/artifacts/1' } as const;
  expect(
    await attach([...screenshotOf(tall.toString('base64')), zip], async () => Uint8Array.of(80, 75, 0)),
  ).toEqual({
    images: [],
    notes: [expect.stringContaining('too large to show'), 'download "a.zip" (3 bytes) is not shown.'],
  });
});
