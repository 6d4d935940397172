// Asks a proxy, over a socket that is open to it, for a connection to a site.
import { once } from 'node:events';
import { request } from 'node:http';
import { isIP, type Socket } from 'node:net';
import { messageOf, systemCodeOf } from '../../core/index.js';
import type { Headers } from '../headers.js';
import type { Endpoint } from '../url.js';
import { bracketed, type ProxyAddress } from './address.js';
import { loginRefused, ProxyFault } from './fault.js';

export function authorizationOf({ username, password }: ProxyAddress): Headers {
  if (username === undefined) return {};
  return { 'proxy-authorization': `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}` };
}

/** An `https` proxy is spoken to over TLS, whatever the site's own scheme. */
export async function secureTo(proxy: ProxyAddress, socket: Socket): Promise<Socket> {
  const { connect } = await import('node:tls');
  const secured = connect({
    socket,
    host: proxy.host,
    servername: isIP(proxy.host) ? undefined : proxy.host,
  });
  try {
    await once(secured, 'secureConnect');
    return secured;
  } catch (error) {
    const remedy =
      'If it has no TLS of its own, use http://; else name its authority in NODE_EXTRA_CA_CERTS.';
    throw new ProxyFault(proxy, 'dead', `made no secure connection (${reasonOf(error)}). ${remedy}`);
  }
}

export function tunnel(proxy: ProxyAddress, socket: Socket, target: Endpoint): Promise<Socket> {
  return (proxy.protocol.startsWith('socks') ? socksTunnel : httpTunnel)(proxy, socket, target);
}

async function httpTunnel(proxy: ProxyAddress, socket: Socket, target: Endpoint): Promise<Socket> {
  const place = `${bracketed(target.host)}:${target.port}`;
  const asking = request({
    method: 'CONNECT',
    path: place,
    headers: { host: place, connection: 'keep-alive', ...authorizationOf(proxy) },
    createConnection: () => socket,
  });
  const [{ statusCode }, , head] = await once(asking.end(), 'connect').catch((error) => {
    throw misbehaved(proxy, error);
  });
  if (statusCode === 407 || statusCode === 401) throw loginRefused(proxy);
  if (statusCode >= 500) throw unreached(proxy, target, statusCode);
  if (statusCode >= 300) throw forbade(proxy, target, statusCode);
  if (head.length > 0) socket.unshift(head);
  return socket;
}

/** A name goes to the proxy as it is, which for SOCKS4 takes the usual 4a extension. */
async function socksTunnel(proxy: ProxyAddress, socket: Socket, target: Endpoint): Promise<Socket> {
  const { SocksClient } = await import('socks');
  const { host, port, username: userId, password } = proxy;
  try {
    await SocksClient.createConnection({
      command: 'connect',
      existing_socket: socket,
      proxy: { host, port, userId, password, type: proxy.protocol === 'socks4' ? 4 : 5 },
      destination: target,
    });
    return socket;
  } catch (error) {
    // The library's error holds the password, so it is never kept as a cause.
    const message = messageOf(error);
    const reply = /rejected connection - \(?(\w+)/.exec(message)?.[1];
    if (/authentication|RejectedIdent/i.test(message)) throw loginRefused(proxy);
    if (reply === 'NotAllowed') throw forbade(proxy, target, reply);
    throw reply && reply !== 'undefined' ? unreached(proxy, target, reply) : misbehaved(proxy, error);
  }
}

function unreached(proxy: ProxyAddress, { host }: Endpoint, answer: string | number): ProxyFault {
  const what = `could not reach ${host} (${answer}). Check the address.`;
  return new ProxyFault(proxy, 'suspect', what, { code: 'connection_failed' });
}

function forbade(proxy: ProxyAddress, { host, port }: Endpoint, answer: string | number): ProxyFault {
  const what = `does not allow a connection to ${host} on port ${port} (${answer}). Use another.`;
  return new ProxyFault(proxy, 'suspect', what, { retryable: false });
}

function misbehaved(proxy: ProxyAddress, error: unknown): ProxyFault {
  const what = `did not answer as a proxy of its kind does (${reasonOf(error)}). Check its protocol and port.`;
  return new ProxyFault(proxy, 'dead', what);
}

export function reasonOf(error: unknown): string {
  return systemCodeOf(error) ?? messageOf(error);
}
