// A real S3 server on loopback, behind a door that a test can shut.
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer, request as forward, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import S3rver from 's3rver';
import { onTestFinished } from 'vitest';

export const S3_SECRET = 'wJalr/K7MD+secret';

/** Answers a request in the server's place, and says whether it did. */
type Fault = (request: IncomingMessage, response: ServerResponse) => boolean;

export async function serveS3() {
  const s3 = await startS3();
  onTestFinished(s3.close);
  return s3;
}

/** The server checks the key, but not a signature of version 4. */
export async function startS3() {
  const directory = mkdtempSync(join(tmpdir(), 'gannet-s3-'));
  const configureBuckets = [{ name: 'pages', configs: [] }];
  const server = new S3rver({ address: '127.0.0.1', port: 0, silent: true, directory, configureBuckets });
  const { port } = await server.run();
  let turn: Promise<unknown> = Promise.resolve();
  const door = createServer((request, response) => {
    if (s3.fault?.(request, response)) return;
    const { method, url: path, headers } = request;
    // Deletes that overlap trip the server up as it removes empty folders, so requests take turns.
    const closed = once(response, 'close');
    turn = turn.then(() => {
      const onward = forward({ host: '127.0.0.1', port, method, path, headers, agent: false }, (answer) =>
        answer.pipe(response.writeHead(answer.statusCode ?? 502, answer.headers)),
      );
      request.pipe(onward).on('error', () => response.destroy());
      return closed;
    });
  });
  await once(door.listen(0, '127.0.0.1'), 'listening');
  const host = `127.0.0.1:${(door.address() as AddressInfo).port}`;
  const s3 = {
    host,
    url: `http://S3RVER:${S3_SECRET}@${host}/pages/our data`,
    fault: undefined as Fault | undefined,
    /** The names of the objects, after the prefix. */
    async keys() {
      const listing = await (await fetch(`http://127.0.0.1:${port}/pages`)).text();
      return Array.from(listing.matchAll(/<Key>our data\/([^<]*)/g), ([, key]) => key ?? '');
    },
    async close() {
      door.close().closeAllConnections();
      await server.close();
      rmSync(directory, { recursive: true, force: true });
    },
  };
  return s3;
}

export const hangUp: Fault = (request) => Boolean(request.socket.destroy());

export const refuse =
  (status: number, code: string, more = ''): Fault =>
  (_request, response) =>
    Boolean(response.writeHead(status).end(`<Error><Code>${code}</Code>${more}</Error>`));
