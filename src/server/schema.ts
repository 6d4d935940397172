import { z } from 'zod';

export const DEFAULT_PORT = 3000;
export const DEFAULT_SLOTS = 64;

export const serverOptionsSchema = z.strictObject({
  host: z.string().min(1).default('127.0.0.1').describe('The address to listen on.'),
  port: z.int().min(0).max(65_535).default(DEFAULT_PORT).describe('0 takes any free port.'),
  worker: z.boolean().default(true).describe('Whether this process also runs jobs.'),
  slots: z.int().min(1).max(10_000).default(DEFAULT_SLOTS).describe('Pages that it works on at once.'),
  adminKey: z.string().optional().describe('An admin key. Without one, the first start makes one.'),
  demoUrl: z.url().optional().describe('A demo site for the dashboard to offer.'),
});

export type ServerOptions = z.input<typeof serverOptionsSchema>;

export const workerOptionsSchema = serverOptionsSchema.pick({ host: true, slots: true }).extend({
  port: serverOptionsSchema.shape.port.unwrap().optional().describe('Without one, it listens on none.'),
});

export type WorkerOptions = z.input<typeof workerOptionsSchema>;
