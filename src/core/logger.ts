export type LogLevel = 'debug' | 'info' | 'warn' | 'error';

export type LogFields = Record<string, unknown>;

/** Where Gannet reports what it is doing. `console` fits. */
export type Logger = Record<LogLevel, (message: string, fields?: LogFields) => void>;

const discard = (): undefined => undefined;

export const silentLogger: Logger = { debug: discard, info: discard, warn: discard, error: discard };
