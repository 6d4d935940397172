import fc from 'fast-check';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { parseBucketUrl } from './address.js';

beforeEach(() => {
  for (const name of Object.keys(process.env)) if (name.startsWith('AWS_')) vi.stubEnv(name, '');
  vi.stubEnv('AWS_ACCESS_KEY_ID', 'id');
  vi.stubEnv('AWS_SECRET_ACCESS_KEY', 'hunter2');
});
afterEach(() => vi.unstubAllEnvs());

test.each([
  ['s3://pages', 'https://pages.s3.us-east-1.amazonaws.com', '', 'us-east-1'],
  [' S3://pages/a//b/?region=eu-west-1\n', 'https://pages.s3.eu-west-1.amazonaws.com', 'a/b/', 'eu-west-1'],
  ['s3://my.pages/a', 'https://s3.us-east-1.amazonaws.com/my.pages', 'a/', 'us-east-1'],
  ['s3://pages?endpoint=http://minio:9000/', 'http://minio:9000/pages', '', 'us-east-1'],
  ['s3://pages?endpoint=store.test&force_path_style=false', 'https://pages.store.test', '', 'us-east-1'],
  ['http://k:s@minio:9000/pages/my data', 'http://minio:9000/pages', 'my data/', 'us-east-1'],
  ['https://k:s@store.test/pages?region=auto&forcePathStyle=true', 'https://store.test/pages', '', 'auto'],
  ['https://pages.store.test/a?pathStyle=false', 'https://pages.store.test', 'a/', 'us-east-1'],
  [
    'https://s3.eu-west-2.amazonaws.com/pages/a',
    'https://s3.eu-west-2.amazonaws.com/pages',
    'a/',
    'eu-west-2',
  ],
  [
    'https://pages.s3.eu-west-2.amazonaws.com/a',
    'https://pages.s3.eu-west-2.amazonaws.com',
    'a/',
    'eu-west-2',
  ],
])('reads %s', (url, base, prefix, region) => {
  expect(parseBucketUrl(url)).toMatchObject({ base, prefix, region });
});

test('takes what the URL leaves out from the usual variables', () => {
  vi.stubEnv('AWS_REGION', 'eu-north-1');
  vi.stubEnv('AWS_SESSION_TOKEN', 'token');
  vi.stubEnv('AWS_ENDPOINT_URL', 'http://minio:9000');
  expect(parseBucketUrl('s3://pages')).toMatchObject({
    base: 'http://minio:9000/pages',
    region: 'eu-north-1',
    credentials: { accessKeyId: 'id', secretAccessKey: 'hunter2', sessionToken: 'token' },
  });
  vi.stubEnv('AWS_SECRET_ACCESS_KEY', '');
  expect(() => parseBucketUrl('s3://pages')).toThrow('set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY');
});

test('reads a secret whether or not it was escaped', () => {
  const secrets = fc.stringMatching(/^[\w/+=@:#?]{1,40}$/);
  const isRead = fc.property(secrets, fc.boolean(), (secret, isEscaped) => {
    const url = `http://key:${isEscaped ? encodeURIComponent(secret) : secret}@minio:9000/pages`;
    expect(parseBucketUrl(url).credentials).toEqual({ accessKeyId: 'key', secretAccessKey: secret });
  });
  fc.assert(isRead, { seed: 1 });
});

test.each([
  ['pages', 'Write s3://bucket/prefix'],
  ['ftp://key:hunter2@host/pages', 'Write s3://bucket/prefix'],
  ['http://key:hunter2/pages', 'Write s3://bucket/prefix'],
  ['http://hunter2@host/pages', 'Write s3://bucket/prefix'],
  ['http://key:hunter2@host:9000', 'names no bucket'],
  ['s3://key:hunter2@host:9000/pages', 'begin with http://'],
  ['s3://pages?regoin=x', 'Did you mean "region"?'],
  ['s3://pages?pathStyle=maybe', 'true or false'],
  ['s3://pages?endpoint=ftp://hunter2', 'must be an http://'],
])('refuses %s without repeating a secret', (url, remedy) => {
  expect(() => parseBucketUrl(url)).toThrow(remedy);
  expect(() => parseBucketUrl(url)).not.toThrow('hunter2');
});
