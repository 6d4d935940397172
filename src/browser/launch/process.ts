import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import type { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { ConnectOverCDPTransport } from 'playwright-core';
import { systemCodeOf } from '../../core/index.js';
import { GRACE_MS } from '../limits.js';
import { ownedPrefix } from './folders.js';
import { pipeTransport } from './pipe-transport.js';

export type Program = { path: string; env?: Record<string, string> };

const IS_WINDOWS = process.platform === 'win32';
const REMOVAL = { recursive: true, force: true, maxRetries: 5 };
const LOG_CHARACTERS_KEPT = 2000;

/**
 * Waits for its input to close, which happens however Gannet dies, and then clears up. So no signal
 * handler is needed, and the host program's own stay as they are.
 */
const WATCHDOG = 'read _; kill -9 "-$1"; rm -rf "$2" || { sleep 1; rm -rf "$2"; }';

const running = new Set<BrowserProcess>();

function clearUpAtExit(): void {
  for (const browser of running) {
    browser.kill();
    rmSync(browser.folder, REMOVAL);
  }
}

/** A browser's processes and its temporary folder, which end together and never outlive Gannet. */
export class BrowserProcess {
  readonly folder = mkdtempSync(join(tmpdir(), ownedPrefix()));
  readonly transport: ConnectOverCDPTransport;
  /** Settles once the processes and the folder are gone. */
  readonly ended: Promise<void>;
  /** The last that the browser wrote to its standard error. */
  log = '';
  readonly #child: ChildProcess;
  readonly #watchdog: ChildProcess | undefined;
  #hasExited = false;

  constructor({ path, env }: Program, flags: string[]) {
    const { folder } = this;
    this.#child = spawn(path, [...flags, '--remote-debugging-pipe', `--user-data-dir=${folder}`], {
      // A process group of its own can be killed whole, and does not get the terminal's Ctrl-C.
      detached: !IS_WINDOWS,
      windowsHide: true,
      stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'pipe'],
      env: { ...process.env, ...env, TMPDIR: folder, TEMP: folder, TMP: folder },
    });
    const [log, input, output] = this.#child.stdio.slice(2) as [Socket, Socket, Socket];
    this.transport = pipeTransport(input, output);
    log.setEncoding('utf8').on('data', (text) => this.#note(String(text)));
    this.#watchdog = this.#startWatchdog();

    if (running.size === 0) process.on('exit', clearUpAtExit);
    running.add(this);
    this.ended = new Promise((resolve) => {
      this.#child.on('exit', resolve).on('error', (error) => resolve(this.#note(error.message)));
    }).then(() => this.#clearUp());
  }

  get pid(): number | undefined {
    return this.#child.pid;
  }

  /** Whether the browser keeps Node's event loop alive. */
  hold(isHeld: boolean): void {
    for (const handle of [this.#child, ...(this.#child.stdio.slice(2) as Socket[])]) {
      if (isHeld) handle.ref();
      else handle.unref();
    }
  }

  /** Asks the browser to quit, which lets it reap its own children, and kills it if it does not. */
  async close(): Promise<void> {
    this.hold(true);
    this.transport.close();
    const timer = setTimeout(() => this.kill(), GRACE_MS);
    await this.ended.finally(() => clearTimeout(timer));
  }

  kill(): void {
    if (this.pid === undefined || this.#hasExited) return;
    if (IS_WINDOWS) {
      spawnSync('taskkill', ['/pid', String(this.pid), '/T', '/F'], { windowsHide: true });
      return;
    }
    try {
      process.kill(-this.pid, 'SIGKILL');
    } catch (error) {
      // The group is empty already. macOS says EPERM when only zombies are left in it.
      if (!['ESRCH', 'EPERM'].includes(systemCodeOf(error) ?? '')) throw error;
    }
  }

  #startWatchdog(): ChildProcess | undefined {
    if (IS_WINDOWS || this.pid === undefined) return undefined;
    const watchdog = spawn('/bin/sh', ['-c', WATCHDOG, 'gannet-watchdog', String(this.pid), this.folder], {
      detached: true,
      stdio: ['pipe', 'ignore', 'ignore'],
      env: { PATH: `/usr/bin:/bin:${process.env.PATH}` },
    });
    watchdog.on('error', (error) => this.#note(`No watchdog: ${error.message}\n`)).unref();
    return watchdog;
  }

  #note(text: string): void {
    this.log = (this.log + text).slice(-LOG_CHARACTERS_KEPT);
  }

  async #clearUp(): Promise<void> {
    if (!IS_WINDOWS) this.kill();
    this.#hasExited = true;
    // What cannot be removed now is left to the sweep of the next start.
    await rm(this.folder, REMOVAL).catch((error) => this.#note(String(error)));
    this.#watchdog?.kill('SIGKILL');
    running.delete(this);
    if (running.size === 0) process.off('exit', clearUpAtExit);
  }
}
