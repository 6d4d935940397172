import { InvalidArgumentError, Option } from 'commander';
import type { Rotation } from '../../net/schema.js';

export type FilterValues = Record<string, string | number | boolean>;

/** `withGannet` makes this the pool. */
export function proxiesOption(): Option {
  return new Option('--proxies <file|url>', 'a list of proxies, as the pool (default: GANNET_PROXIES)');
}

export function filterOption(flag: string): Option {
  const description = 'as in country=US,maxLatency=500; may be repeated';
  return new Option(`${flag} <name=value>`, `only proxies that pass, ${description}`).argParser(filters);
}

export function rotation(text: string): Rotation {
  if (text === 'request' || text === 'health') return text;
  const [, count, unit] = /^(\d+)(ms|s|m)?$/.exec(text) ?? [];
  if (!count)
    throw new InvalidArgumentError('Give request, health, a count such as 20, or a time such as 90s.');
  if (!unit) return { requests: Number(count) };
  return { intervalMs: Number(count) * (unit === 'ms' ? 1 : unit === 's' ? 1000 : 60_000) };
}

/** The options' schema checks the names. */
function filters(text: string, earlier: FilterValues = {}): FilterValues {
  const pairs = text.split(/,(?=\s*[\w-]+=)/).map((pair) => {
    const [, written, value] = /^\s*([\w-]+)=(.+)$/.exec(pair) ?? [];
    if (!written || !value) throw new InvalidArgumentError('Give a name and a value, as in country=US.');
    const name = written.replace(/-(\w)/g, (_, letter) => letter.toUpperCase());
    return [name, /^(?:min|max)/.test(name) ? Number(value) : value];
  });
  return { ...earlier, ...Object.fromEntries(pairs) };
}
