import type { AddressInfo } from 'node:net';
import { GannetError, messageOf, systemCodeOf } from '../../core/index.js';
import type { Api } from '../api.js';

/** Gives an address at which this machine can reach it. */
export async function listen(api: Api, host: string, port: number): Promise<string> {
  try {
    await api.listen({ host, port });
  } catch (error) {
    const cause = systemCodeOf(error) === 'EADDRINUSE' ? 'another program is using it' : messageOf(error);
    const message = `Cannot listen on port ${port} of ${host}: ${cause}. Choose another with --port or --host.`;
    throw new GannetError('invalid_request', message, { cause: error });
  }
  const reachable = { '0.0.0.0': '127.0.0.1', '::': '::1' }[host] ?? host;
  return `http://${reachable.includes(':') ? `[${reachable}]` : reachable}:${(api.server.address() as AddressInfo).port}`;
}
