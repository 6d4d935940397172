// Real proxies on loopback. Each takes every name for 127.0.0.1, so a name in .test works only through one.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { fileURLToPath } from 'node:url';
import { Server } from 'proxy-chain';
import { onTestFinished } from 'vitest';

export type Login = { username: string; password?: string };

/** For 127.0.0.1 and shop.test. Its key guards nothing. */
export const CERTIFICATE = fileURLToPath(new URL('../fixtures/tls/certificate.pem', import.meta.url));
export const tlsOptions = () => ({
  cert: readFileSync(CERTIFICATE),
  key: readFileSync(CERTIFICATE.replace(/certificate\.pem$/, 'key.pem')),
});

function urlOf(protocol: string, port: number, login?: Login) {
  const parts = [login?.username, login?.password].flatMap((part) => (part ? encodeURIComponent(part) : []));
  return `${protocol}://${login ? `${parts.join(':')}@` : ''}127.0.0.1:${port}`;
}

/** `seen` holds the request lines that it let through. */
export async function serveProxy(protocol: 'http' | 'https' | 'socks4' | 'socks5' = 'http', login?: Login) {
  const seen: string[] = [];
  const { port, close } = await (protocol.startsWith('socks')
    ? listen((socket) => answerSocks(socket, seen, login).catch(() => socket.destroy()))
    : startHttpProxy(protocol === 'https', seen, login));
  let closing: Promise<void> | undefined;
  const stop = () => {
    closing ??= close();
    return closing;
  };
  onTestFinished(stop);
  return { url: urlOf(protocol, port, login), port, seen, stop };
}

/** Takes connections, and then hangs up on them or says nothing. */
export async function serveBrokenProxy(fault: 'hangs up' | 'is silent') {
  const { port, close, sockets } = await listen((socket) => fault === 'hangs up' && socket.destroy());
  onTestFinished(close);
  return { url: urlOf('http', port), sockets };
}

export async function deadProxy() {
  const { port, close } = await listen(() => undefined);
  await close();
  return urlOf('http', port);
}

export async function startHttpProxy(isSecure: boolean, seen: string[], login?: Login) {
  const server = new Server({
    port: 0,
    host: '127.0.0.1',
    ...(isSecure ? { serverType: 'https' as const, httpsOptions: tlsOptions() } : {}),
    prepareRequestFunction: ({ request, username, password }) => {
      if (login && (username !== login.username || password !== login.password))
        return { requestAuthentication: true };
      seen.push(`${request.method} ${request.url}`);
      request.rawHeaders.push('x-proxy-port', String(server.port));
      const dnsLookup = (_name: string, _options: unknown, answer: (...all: unknown[]) => void) =>
        answer(null, [{ address: '127.0.0.1', family: 4 }]);
      return { dnsLookup: dnsLookup as never };
    },
  });
  await server.listen();
  return { port: server.port, close: () => server.close(true) };
}

async function listen(answer: (socket: Socket) => unknown) {
  const sockets: Socket[] = [];
  const server = createServer((socket) => {
    sockets.push(socket.on('error', () => socket.destroy()));
    answer(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = async () => {
    for (const socket of sockets) socket.destroy();
    await once(server.close(), 'close');
  };
  return { port: (server.address() as AddressInfo).port, close, sockets };
}

async function answerSocks(client: Socket, seen: string[], login?: Login) {
  const next = async (): Promise<Buffer> => (await once(client, 'data'))[0];
  const first = await next();
  const target = first[0] === 4 ? socks4Target(first, login) : await socks5Target(client, next, login);
  if (!target) return void client.end(Buffer.from(first[0] === 4 ? [0, 0x5d, 0, 0, 0, 0, 0, 0] : [1, 1]));
  seen.push(`SOCKS ${target.host}:${target.port}`);
  const site = connect(target.port, '127.0.0.1').on('error', () => client.destroy());
  await once(site, 'connect');
  client.write(Buffer.from(first[0] === 4 ? [0, 0x5a, 0, 0, 0, 0, 0, 0] : [5, 0, 0, 1, 0, 0, 0, 0, 0, 0]));
  client
    .on('close', () => site.destroy())
    .pipe(site)
    .pipe(client);
}

function socks4Target(request: Buffer, login?: Login) {
  const [username, name] = request.subarray(8).toString().split('\0');
  if (login && username !== login.username) return undefined;
  return { host: name || request.subarray(4, 8).join('.'), port: request.readUInt16BE(2) };
}

async function socks5Target(client: Socket, next: () => Promise<Buffer>, login?: Login) {
  client.write(Buffer.from([5, login ? 2 : 0]));
  if (login) {
    const counted = (text = '') => [Buffer.byteLength(text), ...Buffer.from(text)];
    if (!(await next()).equals(Buffer.from([1, ...counted(login.username), ...counted(login.password)])))
      return undefined;
    client.write(Buffer.from([1, 0]));
  }
  const request = await next();
  const host = request[3] === 3 ? request.subarray(5, -2).toString() : request.subarray(4, -2).join('.');
  return { host, port: request.readUInt16BE(request.length - 2) };
}
