import { unescape as decoded } from 'node:querystring';
import { type GannetError, invalidSetting, setting, suggest } from '../../core/index.js';

export type Credentials = { accessKeyId: string; secretAccessKey: string; sessionToken?: string };

export type BucketAddress = {
  bucket: string;
  /** Empty, or ending in a slash. */
  prefix: string;
  /** What a key is appended to, with no slash at its end. */
  base: string;
  /** The same, as those who are given a link reach it. */
  publicBase: string;
  region: string;
  credentials: Credentials;
};

type Options = Partial<Record<'region' | 'endpoint' | 'pathStyle' | 'publicUrl', string>>;
type Place = { bucket: string; path: string[]; base: string };

/** By their names without case, dashes or underscores, since every S3 client spells them differently. */
const OPTIONS = new Map<string, keyof Options>([
  ['region', 'region'],
  ['endpoint', 'endpoint'],
  ['endpointurl', 'endpoint'],
  ['pathstyle', 'pathStyle'],
  ['usepathstyle', 'pathStyle'],
  ['forcepathstyle', 'pathStyle'],
  ['s3forcepathstyle', 'pathStyle'],
  ['publicurl', 'publicUrl'],
]);

const FORMS = 'Write s3://bucket/prefix, or https://key:secret@host/bucket/prefix.';
/** Secrets hold slashes and plus signs that people do not escape, so the last @ ends the credentials. */
const PARTS = /^(s3|https?):\/\/(?:([^:/@]+):(.*)@)?([^@]+)$/i;
const BUCKET_IN_HOST =
  /^(.+?)\.(?:s3[.-](?:.+\.)?(?:amazonaws\.com(?:\.cn)?|backblazeb2\.com|wasabisys\.com)|\w+\.digitaloceanspaces\.com|storage\.googleapis\.com)$/;
const REGION_IN_HOST = /(?:^|\.)s3[.-](?:dualstack\.)?([a-z]{2}(?:-[a-z]+)+-\d+)\./;

/** No message repeats the URL, in which a secret may be anywhere once it is mistyped. */
export function parseBucketUrl(text: string): BucketAddress {
  const [, scheme = '', key, secret, rest] = PARTS.exec(text.trim()) ?? [];
  const isNamed = scheme.toLowerCase() === 's3';
  const url = URL.parse(`${scheme}://${rest}`);
  if (!url?.hostname) throw wrong(`it is not the address of a bucket. ${FORMS}`);
  const options = optionsOf(url);
  const region =
    options.region ?? REGION_IN_HOST.exec(options.endpoint ?? url.hostname)?.[1] ?? regionSetting();
  if (!/^[\w-]+$/.test(region)) throw wrong('the region must be a name such as eu-west-1.');
  const { bucket, path, base } = isNamed ? namedPlace(url, region, options) : hostedPlace(url, options);
  if (!/^[a-z\d][\w.-]*$/i.test(bucket)) throw wrong(`it names no bucket. ${FORMS}`);
  return {
    bucket,
    prefix: path.map((part) => `${part}/`).join(''),
    base,
    publicBase: options.publicUrl ? baseOf(webUrlOf(options.publicUrl, 'publicUrl')) : base,
    region,
    credentials:
      key && secret ? { accessKeyId: decoded(key), secretAccessKey: decoded(secret) } : credentialsSetting(),
  };
}

function namedPlace(url: URL, region: string, options: Options): Place {
  if (url.port)
    throw wrong('s3:// is followed by a bucket. For a host and port, begin with http:// or https://.');
  const bucket = url.hostname;
  const custom = options.endpoint ?? setting('AWS_ENDPOINT_URL_S3') ?? setting('AWS_ENDPOINT_URL');
  const domain = region.startsWith('cn-') ? 'amazonaws.com.cn' : 'amazonaws.com';
  const endpoint = webUrlOf(custom ?? `s3.${region}.${domain}`, 'the endpoint');
  // Amazon's certificate does not cover a bucket with a dot in its name.
  const isPathStyle = pathStyleOf(options) ?? (custom !== undefined || bucket.includes('.'));
  const base = isPathStyle ? `${baseOf(endpoint)}/${bucket}` : baseOf(endpoint).replace('//', `//${bucket}.`);
  return { bucket, path: pathOf(url), base };
}

function hostedPlace(url: URL, options: Options): Place {
  if (options.endpoint) throw wrong('it already names a host. Remove "endpoint", or begin with s3://bucket.');
  const inHost = BUCKET_IN_HOST.exec(url.hostname)?.[1];
  if (!(pathStyleOf(options) ?? inHost === undefined))
    return { bucket: inHost ?? url.hostname.replace(/\..*/, ''), path: pathOf(url), base: url.origin };
  const [bucket = '', ...path] = pathOf(url);
  return { bucket, path, base: `${url.origin}/${bucket}` };
}

function optionsOf({ searchParams }: URL): Options {
  const options: Options = {};
  for (const [name, value] of searchParams) {
    const option = OPTIONS.get(name.toLowerCase().replace(/[-_]/g, ''));
    if (!option) throw wrong(`it has an unknown option. ${suggest(name, [...new Set(OPTIONS.values())])}`);
    options[option] = value;
  }
  return options;
}

function pathStyleOf({ pathStyle }: Options): boolean | undefined {
  if (pathStyle === undefined) return undefined;
  if (/^(?:|1|true|yes)$/i.test(pathStyle)) return true;
  if (/^(?:0|false|no)$/i.test(pathStyle)) return false;
  throw wrong('pathStyle must be true or false.');
}

function credentialsSetting(): Credentials {
  const accessKeyId = setting('AWS_ACCESS_KEY_ID');
  const secretAccessKey = setting('AWS_SECRET_ACCESS_KEY');
  if (accessKeyId && secretAccessKey)
    return { accessKeyId, secretAccessKey, sessionToken: setting('AWS_SESSION_TOKEN') };
  throw wrong(
    'there are no credentials. Put key:secret@ in it, or set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY.',
  );
}

function webUrlOf(text: string, what: string): URL {
  const url = URL.parse(text.includes('://') ? text : `https://${text}`);
  if (url && /^https?:$/.test(url.protocol)) return url;
  throw wrong(`${what} must be an http:// or https:// address.`);
}

const regionSetting = (): string => setting('AWS_REGION') ?? setting('AWS_DEFAULT_REGION') ?? 'us-east-1';
const baseOf = ({ origin, pathname }: URL): string => origin + pathname.replace(/\/+$/, '');
const pathOf = ({ pathname }: URL): string[] => pathname.split('/').filter(Boolean).map(decoded);
const wrong = (message: string): GannetError => invalidSetting('GANNET_S3_URL', message);
