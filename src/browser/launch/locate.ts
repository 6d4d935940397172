import { accessSync, constants, existsSync, readdirSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, delimiter, join, resolve } from 'node:path';
import { GannetError, setting } from '../../core/index.js';
import { bundledArchives } from './bundled.js';

/** `location` is a program, a CDP address or, for the bundled browser, the folder of its archives. */
export type FoundBrowser = {
  source: 'setting' | 'remote' | 'machine' | 'playwright' | 'bundled' | 'camoufox';
  location: string;
  /** It is to be started with a window. */
  isVisible?: boolean;
};

export const INSTALL_ADVICE =
  'Install Chrome, Chromium or Edge (on Debian: apt install chromium-headless-shell), ' +
  'or run "npx playwright-core install chromium-headless-shell", or set GANNET_BROWSER to the path of one.';

const SHELLS = ['chromium-headless-shell', 'chrome-headless-shell', 'headless_shell', 'headless-shell'];
const FULL_BROWSERS = [
  'chromium',
  'chromium-browser',
  'google-chrome-stable',
  'google-chrome',
  'chrome',
  'microsoft-edge-stable',
  'microsoft-edge',
  'msedge',
];

/** Every browser that could be used, best first. Headless shells lead, as they open tabs much faster. */
export function findBrowsers(): FoundBrowser[] {
  const chosen = setting('GANNET_BROWSER');
  if (chosen) return [chosenBrowser(chosen)];
  const from = (source: FoundBrowser['source'], paths: string[]): FoundBrowser[] =>
    [...new Set(paths)].filter(isProgram).map((location) => ({ source, location }));
  const archives = bundledArchives();
  return [
    ...from('machine', onPath(SHELLS)),
    ...from('playwright', inPlaywrightCache('chromium_headless_shell', SHELLS.flatMap(fileNames))),
    ...from('machine', [...onPath(FULL_BROWSERS), ...installedPaths()]),
    ...from(
      'playwright',
      inPlaywrightCache('chromium', [
        ...fileNames('chrome'),
        ...['Google Chrome for Testing', 'Chromium'].map(inApp),
      ]),
    ),
    ...(archives ? [{ source: 'bundled' as const, location: archives }] : []),
  ];
}

/** The browsers that can show a window, which a headless shell cannot. */
export function findVisibleBrowsers(): FoundBrowser[] {
  return findBrowsers()
    .filter(({ source }) => source !== 'remote' && source !== 'bundled')
    .filter(({ location }) => !/headless/i.test(basename(location)))
    .map((found) => ({ ...found, isVisible: true }));
}

/** Why no window can be shown on this machine, if none can. */
export function windowObstacle(): string | undefined {
  const needsDisplay = process.platform !== 'darwin' && process.platform !== 'win32';
  if (needsDisplay && !setting('DISPLAY') && !setting('WAYLAND_DISPLAY'))
    return 'A window needs a display, and DISPLAY is not set. Work on a desktop, or export the cookies from your own browser.';
  if (findVisibleBrowsers().length > 0) return undefined;
  return 'A window needs a full browser on this machine, not a headless shell. Install Chrome, Chromium or Edge, and let GANNET_BROWSER name it or nothing.';
}

function chosenBrowser(value: string): FoundBrowser {
  if (/^(?:wss?|https?):\/\//i.test(value) && URL.canParse(value))
    return { source: 'remote', location: value };
  if (value === 'bundled') {
    const location = bundledArchives();
    if (location) return { source: 'bundled', location };
    const message = 'The bundled browser needs Linux on x64 and the optional package @sparticuz/chromium.';
    throw new GannetError('browser_unavailable', `${message} ${INSTALL_ADVICE}`);
  }
  const location = [resolve(value), ...onPath([value])].find(isProgram);
  if (location) return { source: 'setting', location };
  throw new GannetError(
    'browser_unavailable',
    `GANNET_BROWSER names no program that can be run. Give a browser's path or a ws:// address, or unset it.`,
  );
}

const fileNames = (name: string): string[] => (process.platform === 'win32' ? [`${name}.exe`] : [name]);

const inApp = (name: string): string => join(`${name}.app`, 'Contents', 'MacOS', name);

/** The first place on PATH for each name. */
function onPath(names: string[]): string[] {
  const folders = (setting('PATH') ?? '').split(delimiter).filter(Boolean);
  return names
    .flatMap(fileNames)
    .flatMap((name) => folders.map((folder) => resolve(folder, name)).find(isProgram) ?? []);
}

function installedPaths(): string[] {
  if (process.platform === 'darwin') {
    const folders = ['/Applications', join(homedir(), 'Applications')];
    return ['Chromium', 'Google Chrome', 'Microsoft Edge'].flatMap((name) =>
      folders.map((folder) => join(folder, inApp(name))),
    );
  }
  if (process.platform === 'win32') {
    const folders = ['LOCALAPPDATA', 'PROGRAMFILES', 'PROGRAMFILES(X86)'].flatMap(
      (name) => setting(name) ?? [],
    );
    return [
      'Chromium/Application/chrome.exe',
      'Google/Chrome/Application/chrome.exe',
      'Microsoft/Edge/Application/msedge.exe',
    ].flatMap((path) => folders.map((folder) => join(folder, path)));
  }
  return ['/opt/google/chrome/chrome', '/opt/microsoft/msedge/msedge'];
}

/** The cache holds `PRODUCT-REVISION/PLATFORM/PROGRAM`. Newer revisions come first. */
function inPlaywrightCache(product: string, programs: string[]): string[] {
  const cache = setting('PLAYWRIGHT_BROWSERS_PATH') ?? join(platformCacheDir(), 'ms-playwright');
  return entriesOf(cache)
    .filter((name) => name.startsWith(`${product}-`))
    .sort((a, b) => b.localeCompare(a, 'en', { numeric: true }))
    .flatMap((revision) => entriesOf(join(cache, revision)).map((build) => join(cache, revision, build)))
    .flatMap((folder) => programs.map((program) => join(folder, program)));
}

function platformCacheDir(): string {
  if (process.platform === 'win32') return setting('LOCALAPPDATA') ?? join(homedir(), 'AppData', 'Local');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches');
  return setting('XDG_CACHE_HOME') ?? join(homedir(), '.cache');
}

function entriesOf(folder: string): string[] {
  return existsSync(folder) && isUsable(folder, 'isDirectory') ? readdirSync(folder) : [];
}

export function isProgram(path: string): boolean {
  return existsSync(path) && isUsable(path, 'isFile');
}

function isUsable(path: string, kind: 'isFile' | 'isDirectory'): boolean {
  try {
    accessSync(path, constants.R_OK | constants.X_OK);
    return statSync(path)[kind]();
  } catch {
    return false;
  }
}
