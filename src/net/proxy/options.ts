import { setting } from '../../core/index.js';
import type { ProxiesOption, ProxyPoolOptions, ProxySource } from './schema.js';

/** The long form of the `proxies` option, with what the environment adds. */
export function poolOptionsOf(option: ProxiesOption = {}): ProxyPoolOptions {
  if (typeof option === 'string') return { sources: [sourceAt(option)] };
  if (Array.isArray(option)) return { sources: [{ type: 'list', proxies: option }] };
  const named = setting('GANNET_PROXIES');
  return { ...option, sources: option.sources ?? (named ? [sourceAt(named)] : []) };
}

function sourceAt(location: string): ProxySource {
  if (/^socks\w*:\/\//i.test(location)) return { type: 'list', proxies: [location] };
  if (!/^https?:\/\//i.test(location) || !URL.canParse(location)) return { type: 'file', path: location };
  return { type: 'api', url: location, apiKey: setting('GANNET_PROXIES_KEY') };
}
