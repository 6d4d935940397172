import type { z } from 'zod';
import { GannetError } from '../../core/index.js';
import type { Scraper, ScraperEdit, ScraperKey, ScraperVersion, Store } from '../../store/index.js';
import { SCRAPER_KINDS } from '../../store/schema.js';
import { type Caller, visibleClient } from '../caller.js';
import type { EngineContext } from '../engine/context.js';
import { shownOptions } from '../pages/page-task.js';
import { checkDefinition } from './definition.js';
import { DEFAULT_CANARY_PERCENT } from './limits.js';
import { addVersion, deprecate, promote, removeVersion, setTraffic, versionNamed } from './rollout.js';
import { definitionOf, scraperNamed } from './run.js';
import type { Definition, ScraperChanges, ScraperRequest, Traffic, versionRequestSchema } from './schema.js';

/** A scraper of the caller's own client, unless an admin names another. */
export type ScraperName = { name: string; client?: string };
export type VersionName = ScraperName & { version: string };

/** One caller's scrapers. Requests come to it already checked. */
export class Scrapers {
  private readonly store: Store;

  constructor(
    private readonly context: EngineContext,
    private readonly caller: Caller,
  ) {
    this.store = context.store;
  }

  /** Its first version is the stable one. */
  async create({
    name,
    version,
    description = null,
    autoPromote = false,
    canaryPercent = DEFAULT_CANARY_PERCENT,
    ...definition
  }: ScraperRequest): Promise<Scraper> {
    const { kind, sealed } = await this.#seal(definition);
    const { client } = this.caller;
    const scraper: Scraper = { name, client, description, autoPromote, canaryPercent, versions: [] };
    const first = addVersion(scraper, { version, kind, variant: 'stable' });
    return this.store.scrapers.create({ client, name }, scraper, { version: first.version, sealed });
  }

  /** By name. */
  list({ client, ...range }: { client?: string; after?: ScraperKey; limit: number }): Promise<Scraper[]> {
    return this.store.scrapers.list({ ...range, client: visibleClient(this.caller, client) });
  }

  get builtIn(): readonly Scraper[] {
    return this.context.builtIns.scrapers;
  }

  get(which: ScraperName): Promise<Scraper> {
    return scraperNamed(this.context, this.#keyOf(which));
  }

  /** The version with what it runs. Options that may hold a secret are hidden. */
  async version(which: VersionName): Promise<ScraperVersion & Definition> {
    const scraper = await this.get(which);
    const version = versionNamed(scraper, which.version);
    const { options = {}, ...definition } = await definitionOf(this.store, scraper, version.version);
    return { ...version, ...definition, options: shownOptions(options) };
  }

  update(which: ScraperName, changes: ScraperChanges): Promise<Scraper> {
    return this.#change(which, (scraper) => void Object.assign(scraper, changes));
  }

  /** Jobs that it has started run on. */
  async remove(which: ScraperName): Promise<Scraper> {
    const scraper = await this.#own(which);
    await this.store.scrapers.remove(this.#keyOf(which));
    return scraper;
  }

  async addVersion(
    which: ScraperName,
    { version, variant, trafficPercent, minPriority, ...definition }: z.output<typeof versionRequestSchema>,
  ): Promise<Scraper> {
    const { kind, sealed } = await this.#seal(definition);
    return this.#change(which, (scraper) => {
      const added = addVersion(scraper, { version, kind, variant, trafficPercent, minPriority });
      return { added: { version: added.version, sealed } };
    });
  }

  setTraffic(which: VersionName, traffic: Traffic): Promise<Scraper> {
    return this.#changeVersion(which, (scraper, version) => setTraffic(scraper, version, traffic));
  }

  promote(which: VersionName, to: 'beta' | 'stable'): Promise<Scraper> {
    return this.#changeVersion(which, (scraper, version) => promote(scraper, version, to));
  }

  deprecate(which: VersionName): Promise<Scraper> {
    return this.#changeVersion(which, deprecate);
  }

  removeVersion(which: VersionName): Promise<Scraper> {
    return this.#changeVersion(which, removeVersion);
  }

  #keyOf({ name, client }: ScraperName): ScraperKey {
    return { name, client: visibleClient(this.caller, client) ?? this.caller.client };
  }

  async #own(which: ScraperName): Promise<Scraper> {
    const scraper = await this.get(which);
    if (scraper.client !== null) return scraper;
    throw new GannetError(
      'conflict',
      `"${scraper.name}" is built in, and cannot be changed. Make a scraper of your own with \`builtIn\`.`,
    );
  }

  async #seal(definition: Definition): Promise<Pick<ScraperVersion, 'kind'> & { sealed: Uint8Array }> {
    await checkDefinition(this.context, definition);
    const kind = SCRAPER_KINDS.find((name) => definition[name] !== undefined) ?? 'builtIn';
    return { kind, sealed: this.store.vault.seal(definition) };
  }

  async #change(which: ScraperName, edit: (scraper: Scraper) => ScraperEdit | undefined): Promise<Scraper> {
    await this.#own(which);
    return this.store.scrapers.change(this.#keyOf(which), edit);
  }

  #changeVersion(
    which: VersionName,
    edit: (scraper: Scraper, version: ScraperVersion) => void,
  ): Promise<Scraper> {
    return this.#change(which, (scraper) => void edit(scraper, versionNamed(scraper, which.version)));
  }
}
