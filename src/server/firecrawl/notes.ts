import { createHash } from 'node:crypto';
import type { Gannet } from '../../gannet.js';

/** JSON in one client's cache, which every process sees and the retention period clears. */
export class Notes {
  constructor(
    private readonly gannet: Gannet,
    private readonly client: string,
  ) {}

  async get<Value>(key: unknown[]): Promise<Value | undefined> {
    const { answers } = await this.gannet.jobsOf({ client: this.client }).cache();
    const text = await answers?.get(digestOf(key));
    return text === undefined ? undefined : JSON.parse(text);
  }

  async set(key: unknown[], value: unknown): Promise<void> {
    const { answers } = await this.gannet.jobsOf({ client: this.client }).cache();
    await answers?.set(digestOf(key), JSON.stringify(value));
  }
}

function digestOf(key: unknown[]): string {
  return `firecrawl ${createHash('sha256').update(JSON.stringify(key)).digest('base64url')}`;
}
