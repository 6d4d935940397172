import { GannetError, type Operation } from '../../core/index.js';
import { DEFAULT_DELAY_MS, endpointOf, isPrivateHost, looksPrivate, type Pacer } from '../../net/index.js';
import type { Job } from '../../store/index.js';
import { RecentMap } from './recent-map.js';

const HOSTS_REMEMBERED = 1000;

/** A name that goes to a proxy is not looked up here. */
type Proxied = { isProxied: boolean };

/** The operator's floor on one job's pace. It guards other people's sites, so private hosts have none. */
export class PaceFloor {
  readonly #isPrivate = new RecentMap<boolean>(HOSTS_REMEMBERED);

  constructor(private readonly job: Pick<Job, 'minDelayMs'>) {}

  /** The delay to keep at the URL's host, where the job has asked for `delayMs`. */
  async delayAt(
    url: URL,
    delayMs: number | undefined,
    { isProxied }: Proxied,
    operation: Operation,
  ): Promise<number | undefined> {
    const { minDelayMs } = this.job;
    if ((delayMs ?? DEFAULT_DELAY_MS) >= minDelayMs) return delayMs;
    const isPrivate =
      this.#isPrivate.get(url.host) ??
      (isProxied ? looksPrivate(endpointOf(url)) : await operation.race(lookUp(url)));
    this.#isPrivate.set(url.host, isPrivate);
    return isPrivate ? delayMs : minDelayMs;
  }

  /** For work that keeps no pace of its own, such as a flow: waits until it may start. */
  async wait(url: URL, proxied: Proxied, pacer: Pacer, operation: Operation): Promise<void> {
    const delayMs = await this.delayAt(url, 0, proxied, operation);
    if (delayMs) await pacer.turn(url.host, { delayMs }, operation);
  }
}

/** A name that cannot be resolved counts as public. The fetch goes on to report it. */
async function lookUp(url: URL): Promise<boolean> {
  try {
    return await isPrivateHost(endpointOf(url));
  } catch (error) {
    if (error instanceof GannetError) return false;
    throw error;
  }
}
