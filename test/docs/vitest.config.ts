import { defineConfig } from 'vitest/config';

// Run by `npm run test:docs`. It is apart from `npm test` because nearly every example starts a process.
export default defineConfig({
  test: { include: ['test/docs/*.test.ts'], testTimeout: 300_000, hookTimeout: 60_000, maxConcurrency: 4 },
});
