import { randomBytes } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { packageFile } from '../../core/index.js';
import type { Api } from '../api.js';

/** The build puts the dashboard here, with each text file also compressed. */
const FOLDER = packageFile('dist/dashboard/');
const ASSETS = new URL('assets/', FOLDER);

const FILE_TYPES: Record<string, string> = {
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

const ENCODINGS = [
  { name: 'br', suffix: '.br' },
  { name: 'gzip', suffix: '.gz' },
];

/** No string can become script or markup, and the page can reach no other origin. */
function policyWith(nonce: string): string {
  return [
    "default-src 'none'",
    "script-src 'self'",
    // The nonce is for the few rules that React Aria adds as it runs.
    `style-src 'self' 'nonce-${nonce}'`,
    "img-src 'self' data: blob:",
    "font-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join('; ');
}

const config = { scope: 'public' } as const;

export function dashboardRoutes(api: Api): void {
  api.route({ method: ['GET', 'HEAD'], url: '/', config, handler: (_request, reply) => sendPage(reply) });
  api.get('/assets/:name', { config, schema: { params: z.object({ name: z.string() }) } }, (request, reply) =>
    sendAsset(request.params.name, request, reply),
  );
}

/** Whether a request that matched no route is a browser's visit to a view. The API keeps its own 404s. */
export function isForView(api: Api, { method, url, headers }: FastifyRequest): boolean {
  const firstPartOf = (path: string): string | undefined => path.split(/[/?]/)[1];
  return (
    api.hasRoute({ method: 'GET', url: '/' }) &&
    method === 'GET' &&
    String(headers.accept).includes('text/html') &&
    !/^\/v\d/.test(url) &&
    api.routeTable.every((route) => firstPartOf(route.url) !== firstPartOf(url))
  );
}

export async function sendPage(reply: FastifyReply): Promise<FastifyReply> {
  const nonce = randomBytes(16).toString('base64');
  const page = await readFile(new URL('index.html', FOLDER), 'utf8');
  return reply
    .type('text/html; charset=utf-8')
    .headers({ 'content-security-policy': policyWith(nonce), 'referrer-policy': 'no-referrer' })
    .send(page.replaceAll('CSP_NONCE', nonce));
}

/** A name holds the hash of its content, so the file can be kept for good. */
async function sendAsset(
  name: string,
  { headers }: FastifyRequest,
  reply: FastifyReply,
): Promise<FastifyReply> {
  const files = await readdir(ASSETS);
  const type = FILE_TYPES[extname(name)];
  if (!type || !files.includes(name)) {
    reply.callNotFound();
    return reply;
  }
  const accepted = String(headers['accept-encoding'])
    .split(/\s*,\s*/)
    .filter((entry) => !/q=0(\.0*)?$/.test(entry));
  const encoding = ENCODINGS.find(
    (one) => files.includes(name + one.suffix) && accepted.some((entry) => entry.startsWith(one.name)),
  );
  const bytes = await readFile(new URL(name + (encoding?.suffix ?? ''), ASSETS));
  if (encoding) reply.header('content-encoding', encoding.name);
  return reply
    .type(type)
    .headers({ 'cache-control': 'public, max-age=31536000, immutable', vary: 'accept-encoding' })
    .send(bytes);
}
