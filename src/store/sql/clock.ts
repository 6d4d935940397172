import { type Logger, messageOf } from '../../core/index.js';

const SET_EVERY_MS = 30_000;
const READINGS = 3;

/** The database's time, without asking it. Whatever one machine writes for another to compare goes by this. */
export type Clock = {
  /** In milliseconds since 1970. It may be a round trip behind the database, but is not ahead. */
  now(): number;
  /** Takes in a time that the database is known to have reached. */
  saw(time: number): void;
};

/** For a database in this process. */
export const LOCAL_CLOCK: Clock = { now: () => Date.now(), saw: () => undefined };

/** Follows a remote clock for as long as `isOpen`, whatever this machine's own says or is set to. */
export async function followClock(
  read: () => Promise<number>,
  isOpen: () => boolean,
  logger: Logger,
): Promise<Clock> {
  const measure = async (): Promise<number> => {
    const offsets: number[] = [];
    while (offsets.length < READINGS) offsets.push((await read()) - performance.now());
    return Math.max(...offsets);
  };
  let offset = await measure();
  const timer = setInterval(async () => {
    if (!isOpen()) return clearInterval(timer);
    try {
      offset = await measure();
    } catch (error) {
      logger.debug(`Could not read the database's clock: ${messageOf(error)}`);
    }
  }, SET_EVERY_MS).unref();
  return {
    now: () => Math.round(performance.now() + offset),
    saw: (time) => {
      offset = Math.max(offset, time - performance.now());
    },
  };
}
