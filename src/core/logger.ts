export type LogLevel = 'debug' | 'info' | 'warn' | 'error';

export type LogFields = Record<string, unknown>;

/** Where Gannet reports what it is doing. `console` fits. */
export type Logger = Record<LogLevel, (message: string, fields?: LogFields) => void>;

const discard = (): undefined => undefined;

export const silentLogger: Logger = { debug: discard, info: discard, warn: discard, error: discard };

/** A logger that adds `fields` to every line. */
export function loggerWith(logger: Logger, fields: LogFields): Logger {
  const at = (level: LogLevel) => (message: string, own?: LogFields) =>
    logger[level](message, { ...fields, ...own });
  return { debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') };
}
