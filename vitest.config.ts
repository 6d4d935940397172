import { defineConfig } from 'vitest/config';

/** These replace a module or register a global, so each needs a process of its own. */
const ISOLATED = ['src/server/routes/{operations,pace-floor,streams}.test.ts'];

// Tests start real browsers, databases and processes, on machines with as few as two cores.
const patience = { testTimeout: 60_000, hookTimeout: 60_000 };

export default defineConfig({
  test: {
    // One more than the cores, since many tests wait.
    maxWorkers: 3,
    projects: [
      {
        test: {
          ...patience,
          name: 'shared',
          include: ['{src,test,web}/**/*.test.ts'],
          exclude: [...ISOLATED, 'test/docs/**'],
          // Loading the engine and warming it up again for every file would take a fifth of the run.
          isolate: false,
          setupFiles: ['test/support/reset.ts'],
          globalSetup: ['test/support/scratch.ts'],
        },
      },
      { test: { ...patience, name: 'isolated', include: ISOLATED } },
    ],
  },
});
