import type { ClientFigures, Overview, Problems, TypeFigures, VersionFigures } from '../jobs/index.js';
import type { StatsFilter } from '../jobs/schema.js';
import { Listing } from './listing.js';
import type { Cancellable, Transport } from './transport.js';

type Filter = StatsFilter & Cancellable;

/** By default, of the last 24 hours. Lists have the busiest first. */
export class StatsClient {
  constructor(private readonly transport: Transport) {}

  overview({ signal, ...query }: Filter = {}): Promise<Overview> {
    return this.transport.json('GET', '/v1/stats', { query, signal });
  }

  byClient(filter?: Omit<Filter, 'scraper'>): Promise<ClientFigures[]> {
    return new Listing<ClientFigures>(this.transport, '/v1/stats/clients', filter).all();
  }

  byType(filter?: Filter): Promise<TypeFigures[]> {
    return new Listing<TypeFigures>(this.transport, '/v1/stats/types', filter).all();
  }

  byVersion(filter?: Filter): Promise<VersionFigures[]> {
    return new Listing<VersionFigures>(this.transport, '/v1/stats/scrapers', filter).all();
  }

  problems({ signal, ...query }: Omit<Filter, 'scraper'> = {}): Promise<Problems> {
    return this.transport.json('GET', '/v1/stats/problems', { query, signal });
  }
}
