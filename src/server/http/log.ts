import { type DestinationStream, type Logger as Pino, pino } from 'pino';
import {
  invalidSetting,
  type LogFields,
  type Logger,
  type LogLevel,
  setting,
  suggest,
} from '../../core/index.js';

const LEVELS = ['debug', 'info', 'warn', 'error', 'silent'];

/** One JSON object a line, on stderr unless a `destination` is given. */
export function createLog(destination: DestinationStream = process.stderr, level = levelSetting()): Pino {
  return pino(
    {
      level,
      messageKey: 'message',
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      serializers: { err: pino.stdSerializers.err, error: pino.stdSerializers.err },
    },
    destination,
  );
}

/** The same log, as the engine takes it. */
export function loggerOf(log: Pino): Logger {
  const at =
    (level: LogLevel) =>
    (message: string, fields: LogFields = {}) =>
      log[level](fields, '%s', message);
  return { debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') };
}

function levelSetting(): string {
  const level = setting('GANNET_LOG_LEVEL')?.toLowerCase() ?? 'info';
  if (LEVELS.includes(level)) return level;
  throw invalidSetting('GANNET_LOG_LEVEL', `unknown value "${level}". ${suggest(level, LEVELS)}`);
}
