import { z } from 'zod';

const MODIFIERS = ['Alt', 'Control', 'ControlOrMeta', 'Meta', 'Shift'] as const;

export type Modifier = (typeof MODIFIERS)[number];

export const modifiersField = (): z.ZodOptional<z.ZodType<Modifier[], Modifier[]>> =>
  z.array(z.enum(MODIFIERS)).optional().describe('Keys to hold meanwhile.');
