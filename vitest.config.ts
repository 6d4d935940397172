import { defineConfig } from 'vitest/config';

/** These replace a module or register a global, so each needs a process of its own. */
const ISOLATED = ['src/server/routes/{operations,pace-floor,streams}.test.ts'];

export default defineConfig({
  test: {
    // Tests start real browsers, databases and processes, on machines with as few as two cores.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    maxWorkers: 3,
    setupFiles: ['test/support/reset.ts'],
    projects: [
      {
        extends: true,
        // Loading the engine and warming it up again for every file would take a fifth of the run.
        test: {
          name: 'shared',
          include: ['{src,test,web}/**/*.test.ts'],
          exclude: [...ISOLATED, 'test/docs/**'],
          isolate: false,
          globalSetup: ['test/support/scratch.ts'],
        },
      },
      { extends: true, test: { name: 'isolated', include: ISOLATED } },
    ],
  },
});
