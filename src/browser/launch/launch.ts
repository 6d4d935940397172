import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Browser, BrowserType } from 'playwright-core';
import { GannetError, library, messageOf, type Operation } from '../../core/index.js';
import { LAUNCH_TIMEOUT_MS } from '../limits.js';
import { bundledProgram } from './bundled.js';
import { launchFlags } from './flags.js';
import { sweepFolders } from './folders.js';
import {
  type FoundBrowser,
  findBrowsers,
  findVisibleBrowsers,
  INSTALL_ADVICE,
  windowObstacle,
} from './locate.js';
import { BrowserProcess, type Program } from './process.js';

/** A remote browser has no `process` here. */
export type Launched = {
  found: FoundBrowser;
  browser: Browser;
  process?: BrowserProcess;
  sandboxed?: boolean;
};

/** An `import` would first scan its megabytes of CommonJS for exports. */
const playwright = library<{ chromium: BrowserType }>('playwright-core');

/** Starts the best browser that will start. */
export async function launchBrowser(operation: Operation, isVisible = false): Promise<Launched> {
  const obstacle = isVisible && windowObstacle();
  if (obstacle) throw new GannetError('browser_unavailable', obstacle);
  const faults: string[] = [];
  for (const found of isVisible ? findVisibleBrowsers() : findBrowsers()) {
    try {
      return await (found.source === 'remote' ? connect(found) : startLocal(found, operation));
    } catch (error) {
      operation.signal.throwIfAborted();
      const fault = messageOf(error);
      operation.logger.warn(fault);
      faults.push(fault);
    }
  }
  const cause = faults.join(' ') || 'No browser was found.';
  throw new GannetError('browser_unavailable', `${cause} ${INSTALL_ADVICE}`);
}

/** The address of a remote browser often carries a token, so only its host is ever shown. */
export function describeBrowser({ source, location }: FoundBrowser): string {
  if (source === 'remote') return `the remote browser at ${new URL(location).host}`;
  return source === 'bundled' ? 'the bundled Chromium' : location;
}

async function connect(found: FoundBrowser): Promise<Launched> {
  try {
    return {
      found,
      browser: await playwright().chromium.connectOverCDP(found.location, { timeout: LAUNCH_TIMEOUT_MS }),
    };
  } catch (error) {
    const reason =
      /\bE[A-Z]{4,}\b|\b[45]\d\d [A-Z]\w+|Timeout/.exec(messageOf(error))?.[0] ?? 'no DevTools answer';
    throw new Error(`Could not connect to ${describeBrowser(found)} (${reason}). Check that it is running.`);
  }
}

async function startLocal(found: FoundBrowser, operation: Operation): Promise<Launched> {
  await sweepFolders(tmpdir());
  const program =
    found.source === 'bundled'
      ? await operation.race(bundledProgram(found.location))
      : { path: found.location };
  // Chromium refuses to sandbox root, and cannot where user namespaces are off, as in most containers.
  if (process.getuid?.() !== 0) {
    try {
      return await start(found, program, true, operation);
    } catch (error) {
      if (!/sandbox|namespace|zygote/i.test(String(error instanceof Error && error.cause))) throw error;
      operation.logger.warn(`The browser's sandbox cannot run on this machine, so it is off.`);
    }
  }
  return start(found, program, false, operation);
}

async function start(
  found: FoundBrowser,
  program: Program,
  sandboxed: boolean,
  operation: Operation,
): Promise<Launched> {
  operation.signal.throwIfAborted();
  const started = new BrowserProcess(program, launchFlags(sandboxed, found.isVisible));
  try {
    // The browser starts while Playwright loads.
    const options = {
      isLocal: true,
      artifactsDir: join(started.folder, 'artifacts'),
      timeout: LAUNCH_TIMEOUT_MS,
    };
    const connecting = playwright().chromium.connectOverCDP(started.transport, options);
    const browser = await operation.race(Promise.race([connecting, started.ended]));
    if (!browser) throw new Error('it quit at once');
    return { found, browser, process: started, sandboxed };
  } catch (error) {
    started.kill();
    await started.ended;
    const lines = started.log.trim().split('\n');
    const reason = lines.find((line) => /FATAL|error while loading/.test(line)) || lines.at(-1);
    const shown = (reason || messageOf(error).split('\n')[0])?.slice(0, 300);
    throw new Error(`Could not start ${describeBrowser(found)} (${shown}).`, { cause: started.log });
  }
}
