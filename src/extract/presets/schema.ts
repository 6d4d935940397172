import { z } from 'zod';

export const PRESET_NAMES = ['product', 'article', 'records', 'reviews'] as const;

export type PresetName = (typeof PRESET_NAMES)[number];

export const presetSpecSchema = z.strictObject({
  preset: z.enum(PRESET_NAMES).describe('What kind of thing to read from the page, with no selectors.'),
});
