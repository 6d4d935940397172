import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { type Logger, messageOf } from '../../core/index.js';
import type { Channel } from '../../store/index.js';
import { NEWS_KINDS, type News, type Notices } from '../engine/notices.js';
import { JOBS_PER_NOTICE, RELAY_EVERY_MS } from './limits.js';

const messageSchema = z.object({
  from: z.string(),
  news: z.array(z.object({ jobId: z.string(), kind: z.enum(NEWS_KINDS) })),
});

/** Carries notices between nodes. One that is lost costs only the wait for a poll. */
export class Relay {
  readonly #id = randomUUID();
  readonly #unsent = new Map<string, News>();
  readonly #stop = new AbortController();
  readonly #listening: Promise<void>;
  #sending: Promise<void> | undefined;

  constructor(
    private readonly channel: Channel,
    private readonly notices: Notices,
    private readonly logger: Logger,
  ) {
    const stopRelaying = notices.onOwnNews((news) => {
      this.#unsent.set(keyOf(news), news);
      this.#sending ??= this.#send();
    });
    this.#listening = channel.listen((text) => this.#hear(text), this.#stop.signal).finally(stopRelaying);
  }

  async close(): Promise<void> {
    this.#stop.abort();
    await this.#listening;
    await this.#sending;
  }

  async #send(): Promise<void> {
    while (this.#unsent.size > 0) {
      const news = [...this.#unsent.values()].slice(0, JOBS_PER_NOTICE);
      for (const item of news) this.#unsent.delete(keyOf(item));
      await this.channel
        .send(JSON.stringify({ from: this.#id, news }))
        .catch((error) => this.logger.debug(`Could not tell the other nodes: ${messageOf(error)}`));
      await sleep(RELAY_EVERY_MS);
    }
    this.#sending = undefined;
  }

  #hear(text: string): void {
    try {
      const { from, news } = messageSchema.parse(JSON.parse(text));
      if (from !== this.#id) for (const item of news) this.notices.heard(item);
    } catch (error) {
      this.logger.warn(`Ignored a notice that is not Gannet's: ${messageOf(error)}`);
    }
  }
}

const keyOf = ({ jobId, kind }: News): string => `${kind} ${jobId}`;
