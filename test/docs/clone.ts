// A folder that looks like a built clone, with a shell in it that remembers its variables.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { BIN } from '../support/cli.js';
import { filesIn, ROOT, read } from './manual.js';

export type Clone = ReturnType<typeof createClone>;
export type Outcome = { code: number | null; stdout: string; stderr: string };

/** Of your own environment, only what finds programs and a browser is passed on. */
const INHERITED = ['PATH', 'HOME', 'TMPDIR', 'XDG_CACHE_HOME', 'PLAYWRIGHT_BROWSERS_PATH', 'GANNET_BROWSER'];

/** `localise` is applied to the files of examples/. */
export function createClone(settings: Record<string, string> = {}, localise = (text: string) => text) {
  const dir = mkdtempSync(join(tmpdir(), 'gannet-docs-'));
  function write(path: string, text: string) {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), text, { mode: 0o755 });
  }
  for (const name of ['dist', 'node_modules', 'schemas']) symlinkSync(join(ROOT, name), join(dir, name));
  for (const name of ['package.json', 'deploy'])
    cpSync(join(ROOT, name), join(dir, name), { recursive: true });
  for (const path of filesIn('examples')) write(path, localise(read(path)));
  write('.bin/gannet', `#!/bin/sh\nexec "${process.execPath}" "${BIN}" "$@"\n`);
  write('.curlrc', 'fail-with-body\nsilent\nshow-error\n');
  write('.state', '');

  const env = {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => INHERITED.includes(name))),
    PATH: [join(dir, '.bin'), process.env.PATH].join(delimiter),
    NODE_OPTIONS: `--import ${new URL('loopback-only.js', import.meta.url)}`,
    CURL_HOME: dir,
    GANNET_DATA_DIR: join(dir, '.data'),
    npm_config_script_shell: 'bash',
    npm_config_offline: 'true',
    npm_config_update_notifier: 'false',
    ...settings,
  };
  const running = new Set<() => Promise<Outcome>>();

  function start(command: string) {
    const script = `shopt -s expand_aliases; source .state; set -aeo pipefail\n${command}\n{ export -p; alias -p; } > .state`;
    const child = spawn('bash', ['-c', script], {
      cwd: dir,
      env,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    const output = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'] as const)
      child[name].setEncoding('utf8').on('data', (text) => {
        output[name] += text;
      });
    const ended = once(child, 'close').then(([code]): Outcome => {
      running.delete(stop);
      return { code, ...output };
    });
    function stop() {
      child.kill();
      return ended;
    }
    running.add(stop);
    return { child, output, ended, stop };
  }

  return {
    dir,
    env,
    write,
    run: (command: string) => start(command).ended,
    /** Starts a command that does not end by itself, and waits until it says where it listens. */
    async serve(command: string) {
      const { child, output, ended, stop } = start(`exec env ${command}`);
      const port = await new Promise<string>((resolve, reject) => {
        child.stdout.on('data', () => {
          const [, port] = /http:\/\/127\.0\.0\.1:(\d+)\s/.exec(output.stdout) ?? [];
          if (port) resolve(port);
        });
        ended.then(() => reject(new Error(`"${command}" ended: ${output.stderr}`)));
      });
      return { port, stop };
    },
    async close() {
      await Promise.all([...running].map((stop) => stop()));
      rmSync(dir, { recursive: true, force: true });
    },
  };
}
