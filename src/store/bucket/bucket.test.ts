import { createHmac, hash, randomBytes } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';
import { expect, onTestFinished, test, vi } from 'vitest';
import { hangUp, refuse, S3_SECRET, serveS3 } from '../../../test/support/s3.js';
import { tempDir } from '../../../test/support/scoped.js';
import { openStore } from '../../../test/support/store.js';
import { silentLogger } from '../../core/index.js';
import { Bucket } from './bucket.js';
import { PART_BYTES } from './limits.js';

const BLOB = { name: 'page', bytes: Buffer.from([0, 255, 1]) };

function open(url: string) {
  const bucket = new Bucket(url, silentLogger);
  onTestFinished(() => bucket.close());
  return bucket;
}

/** Version 4 worked out from the request as it arrived, since the S3 server does not check it. */
function signatureOf({ method, url = '', headers }: IncomingMessage) {
  const [, scope = '', names = ''] =
    /Credential=\w+\/(\S+), SignedHeaders=(\S+),/.exec(`${headers.authorization}`) ?? [];
  const [path, query = ''] = url.split('?');
  const lines = names.split(';').map((name) => `${name}:${headers[name]}\n`);
  const sorted = query.split('&').sort().join('&');
  const canonical = [method, path, sorted, lines.join(''), names, headers['x-amz-content-sha256']].join('\n');
  const text = ['AWS4-HMAC-SHA256', headers['x-amz-date'], scope, hash('sha256', canonical)].join('\n');
  const sign = (key: Buffer, part: string): Buffer => createHmac('sha256', key).update(part).digest();
  return [...scope.split('/'), text].reduce(sign, Buffer.from(`AWS4${S3_SECRET}`)).toString('hex');
}

test('puts, gets and removes one folder alone, and signs each request as it is sent', async () => {
  const s3 = await serveS3();
  const requests: IncomingMessage[] = [];
  s3.fault = (request) => requests.push(request) < 0;
  const bucket = open(s3.url);
  await bucket.put('job_1', [BLOB, { name: 'empty', bytes: new Uint8Array() }]);
  await bucket.put('job_10', [BLOB]);
  expect(await bucket.get('job_1', 'page')).toEqual(BLOB.bytes);
  expect(await bucket.get('job_1', 'empty')).toHaveLength(0);
  expect(await bucket.get('job_1', 'other')).toBeUndefined();
  await bucket.remove('job_1');
  await bucket.prove();
  await bucket.upload('job_10', 'export', Readable.from([]));
  expect(await s3.keys()).toEqual(['job_10/export', 'job_10/page']);
  for (const request of requests) expect(request.headers.authorization).toContain(signatureOf(request));
});

test('removes a folder whose listing has several pages', async () => {
  const s3 = await serveS3();
  const bucket = open(s3.url);
  await bucket.put(
    'job',
    Array.from('abcde', (name) => ({ ...BLOB, name })),
  );
  s3.fault = (request) => {
    if (request.url?.includes('prefix=')) request.url += '&max-keys=2';
    return false;
  };
  await bucket.remove('job');
  expect(await s3.keys()).toEqual([]);
});

test('uploads a stream in parts, and leaves no object if the stream fails', async () => {
  const s3 = await serveS3();
  const bucket = open(s3.url);
  const chunks = [randomBytes(PART_BYTES - 1), Buffer.from('né'), randomBytes(100)];
  expect(await bucket.upload('job', 'whole', Readable.from(chunks))).toBe(PART_BYTES + 102);
  expect(Buffer.concat(chunks).equals((await bucket.get('job', 'whole')) ?? BLOB.bytes)).toBe(true);

  async function* failing() {
    yield 'start';
    throw new Error('It broke.');
  }
  await expect(bucket.upload('job', 'half', failing())).rejects.toThrow('It broke.');
  expect(await s3.keys()).toEqual(['job/whole']);
});

test('tries again after a dropped connection and after a busy answer', async () => {
  const s3 = await serveS3();
  const faults = [hangUp, refuse(503, 'SlowDown')];
  s3.fault = (request, response) => faults.shift()?.(request, response) ?? false;
  await open(s3.url).put('job', [BLOB]);
  expect(await s3.keys()).toEqual(['job/page']);
});

test('a store writes to its database during an outage, and to the bucket again afterwards', async () => {
  const s3 = await serveS3();
  const { blobs } = await openStore({ options: { dataDir: tempDir(), s3Url: s3.url } });
  s3.fault = refuse(403, 'AccessDenied');
  await blobs.put('during', [BLOB]);
  s3.fault = undefined;
  await vi.waitFor(async () => {
    await blobs.put('after', [BLOB]);
    expect(await s3.keys()).toEqual(['after/page']);
  }, 10_000);
  expect(await blobs.get('during', 'page')).toEqual(BLOB.bytes);
});

test('says what is wrong and what to do, and shows no secret', async () => {
  const s3 = await serveS3();
  const problemOf = (url: string) =>
    open(url)
      .get('job', 'page')
      .catch((error) => error.message);
  const name = `The bucket at http://${s3.host}/pages`;
  expect(await problemOf(s3.url.replace('pages', 'pagez'))).toContain('404 NoSuchBucket. Create the bucket');
  expect(await problemOf(s3.url.replace('S3RVER', 'other'))).toBe(
    `${name} answered 403 InvalidAccessKeyId. Check the key and its secret.`,
  );
  s3.fault = refuse(400, 'AuthorizationHeaderMalformed', `<Region>eu-west-1</Region>${S3_SECRET}`);
  expect(await problemOf(s3.url)).toBe(
    `${name} answered 400 AuthorizationHeaderMalformed. Add region=eu-west-1 to GANNET_S3_URL.`,
  );
});

test('is not healthy while it can be listed but refuses writes', async () => {
  const s3 = await serveS3();
  const bucket = open(s3.url);
  s3.fault = (request, response) =>
    request.method === 'PUT' && refuse(403, 'AccessDenied')(request, response);
  await expect(bucket.put('job', [BLOB])).rejects.toThrow('AccessDenied');
  await expect(bucket.check()).rejects.toThrow('Let the key');
  s3.fault = undefined;
  await vi.waitFor(() => bucket.check(), 10_000);
  expect(await s3.keys()).toEqual([]);
});

test('signs a link for the address at which its readers reach the bucket', () => {
  const bucket = open('http://key:secret@minio:9000/pages/a?publicUrl=https://files.test/pages');
  const link = new URL(bucket.link('job', 'export.csv', 'job.csv', 60_000));
  expect(link.origin + link.pathname).toBe('https://files.test/pages/a/job/export.csv');
  expect(link.searchParams.get('X-Amz-Expires')).toBe('60');
  expect(link.href).not.toContain('secret');
});
