import { setting } from '../core/index.js';
import type { AccessSettings } from '../net/schema.js';
import type { Handover } from './handover.js';
import type { ChallengeOptions } from './schema.js';

const NO_HANDLER = 'The operator has set no handler (GANNET_CHALLENGE_URL).';

/** Whom the operator lets challenges be handed to. A request only chooses among them. */
export class Challenges {
  constructor(
    private readonly options: ChallengeOptions = {},
    /** Strangers may open no window on this machine. */
    private readonly isGuarded = false,
  ) {}

  /** Undefined if `wanted` is off. Where there is nobody, that is said only once a challenge is met. */
  async handoverFor(wanted: AccessSettings['solveCaptcha']): Promise<Handover | undefined> {
    if (!wanted) return undefined;
    const { toHandler, toNobody, toPerson } = await import('./handover.js');
    const { handler = setting('GANNET_CHALLENGE_URL'), key = setting('GANNET_CHALLENGE_KEY') } = this.options;
    if (handler && wanted !== 'window') {
      const { endpointHandler } = await import('./endpoint.js');
      return toHandler(typeof handler === 'string' ? endpointHandler(handler, key) : handler);
    }
    if (wanted === 'handler') return toNobody(NO_HANDLER);
    const obstacle = await this.windowObstacle();
    if (!obstacle) return toPerson;
    return toNobody(wanted === 'window' ? obstacle : `${NO_HANDLER} ${obstacle}`);
  }

  /** Why no window can be shown, if none can. */
  async windowObstacle(): Promise<string | undefined> {
    if (this.isGuarded) return 'A server opens no window.';
    return (await import('../browser/index.js')).windowObstacle();
  }
}
