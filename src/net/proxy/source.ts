import { GannetError, type Logger, messageOf, Operation, readUserFile } from '../../core/index.js';
import { AddressGuard } from '../guard.js';
import type { HttpClient } from '../http-client.js';
import { MAX_PROXY_LIST_BYTES } from '../limits.js';
import { Route } from '../route.js';
import type { ProxyEntry } from './entry.js';
import { type ProxyList, readProxyItems, readProxyList } from './list.js';
import type { ProxySource } from './schema.js';

const API_REFRESH_MS = 3_600_000;
const FILE_REFRESH_MS = 60_000;
const RETRY_MS = 30_000;
const API_TIMEOUT_MS = 15_000;
const FAULTS_SHOWN = 5;

/** One list of proxies, read again when it is next wanted after its time. */
export class Source {
  #entries: ProxyEntry[] | undefined;
  #loading: Promise<ProxyEntry[]> | undefined;
  #freshUntil = 0;

  constructor(
    private readonly source: ProxySource,
    private readonly http: HttpClient,
    private readonly logger: Logger,
  ) {}

  async entries(): Promise<ProxyEntry[]> {
    if (this.#entries && Date.now() < this.#freshUntil) return this.#entries;
    this.#loading ??= this.#refresh().finally(() => {
      this.#loading = undefined;
    });
    return this.#loading;
  }

  get #refreshMs(): number {
    const { source } = this;
    if (source.type === 'api') return source.refreshIntervalMs ?? API_REFRESH_MS;
    return source.type === 'file' && source.path !== '-' ? FILE_REFRESH_MS : Infinity;
  }

  /** An API's address often carries a key, so only its host is shown. */
  get #name(): string {
    const { source } = this;
    if (source.type === 'api') return `The proxy list at ${new URL(source.url).host}`;
    return source.type === 'file' ? source.path : 'The proxies option';
  }

  async #refresh(): Promise<ProxyEntry[]> {
    try {
      this.#entries = this.#accept(await this.#read());
      this.#freshUntil = Date.now() + this.#refreshMs;
    } catch (error) {
      if (!this.#entries) throw error;
      this.logger.warn(`Keeping the proxies that were read before. ${messageOf(error)}`);
      this.#freshUntil = Date.now() + Math.min(RETRY_MS, this.#refreshMs);
    }
    return this.#entries;
  }

  /** The user can mend a file, but not what an API sends. */
  #accept({ entries, faults }: ProxyList): ProxyEntry[] {
    const isApi = this.source.type === 'api';
    const more = faults.length > FAULTS_SHOWN ? [`and ${faults.length - FAULTS_SHOWN} more.`] : [];
    const report = [...faults.slice(0, FAULTS_SHOWN), ...more].join('\n');
    if (entries.length === 0 || (report && !isApi)) {
      const message = report || `${this.#name} holds no proxy. Give one a line, as in host:port.`;
      throw new GannetError(isApi ? 'proxy_unavailable' : 'invalid_request', message);
    }
    if (report) this.logger.warn(`Left out what is no proxy. ${report}`);
    return entries;
  }

  async #read(): Promise<ProxyList> {
    const { source } = this;
    if (source.type === 'list') return readProxyItems(source.proxies, this.#name, source.protocol);
    const bytes = source.type === 'file' ? await readUserFile(source.path) : await this.#download(source);
    return readProxyList(bytes, this.#name, source.protocol);
  }

  /** The address is the operator's own, so it may be private. */
  async #download({ url, apiKey }: Extract<ProxySource, { type: 'api' }>): Promise<Buffer> {
    const request = {
      route: new Route(AddressGuard.open),
      headers: {
        accept: 'application/json, text/plain',
        ...(apiKey && { authorization: `Bearer ${apiKey}` }),
      },
      maxBytes: MAX_PROXY_LIST_BYTES,
    };
    const unreadable = (cause: string): GannetError =>
      new GannetError(
        'proxy_unavailable',
        `${this.#name} could not be read (${cause}). Check its URL and key.`,
      );
    const { statusCode, body } = await Operation.run({ timeoutMs: API_TIMEOUT_MS }, (operation) =>
      this.http.fetch(new URL(url), request, operation),
    ).catch((error) => {
      throw unreadable(GannetError.from(error).code);
    });
    if (statusCode >= 300) throw unreadable(`HTTP ${statusCode}`);
    return body;
  }
}
