import { resolve } from 'node:path';
import type { BrowserType } from 'playwright-core';
import { GannetError, library, messageOf, type Operation, setting } from '../../core/index.js';
import { LAUNCH_TIMEOUT_MS } from '../limits.js';
import type { Launched } from './launch.js';
import { isProgram } from './locate.js';

const ADVICE =
  'Set GANNET_CAMOUFOX to the program of Camoufox, or of another Firefox built for Playwright; or set browser_type to "chromium".';

/** Firefox resolves no name, sends no UDP and has no way past the loopback proxy. */
const ONLY_THE_PROXY = {
  'media.peerconnection.enabled': false,
  'network.dns.disabled': true,
  'network.dns.disablePrefetch': true,
  'network.http.http3.enable': false,
  'network.proxy.allow_hijacking_localhost': true,
  'network.proxy.failover_direct': false,
  'network.trr.mode': 5,
};

/** Starts the Firefox build that the operator names. Gannet brings none. */
export async function launchCamoufox(operation: Operation): Promise<Launched> {
  const named = setting('GANNET_CAMOUFOX');
  if (!named) throw unavailable('The form asks for Camoufox, and there is none.');
  const location = resolve(named);
  if (!isProgram(location)) throw unavailable('GANNET_CAMOUFOX names no program that can be run.');

  const { firefox } = library<{ firefox: BrowserType }>('playwright-core')();
  const launching = firefox.launch({
    executablePath: location,
    firefoxUserPrefs: ONLY_THE_PROXY,
    timeout: LAUNCH_TIMEOUT_MS,
    handleSIGINT: false,
    handleSIGTERM: false,
    handleSIGHUP: false,
  });
  try {
    return { found: { source: 'camoufox', location }, browser: await operation.race(launching) };
  } catch (error) {
    // A launch that was given up may still succeed. One that failed has nothing to close.
    launching.then((browser) => browser.close()).catch(() => undefined);
    operation.signal.throwIfAborted();
    throw unavailable(`Could not start Camoufox (${messageOf(error).split('\n')[0]}).`);
  }
}

function unavailable(cause: string): GannetError {
  return new GannetError('browser_unavailable', `${cause} ${ADVICE}`);
}
