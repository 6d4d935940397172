// The servers that the manual's examples name, each started on a free port of loopback.
import { CASES } from '../../src/scrape/evaluation/cases.js';
import { type ModelCall, startModel } from '../support/model.js';
import { startHttpProxy } from '../support/proxy.js';
import { startS3 } from '../support/s3.js';
import { freePort, startPostgres } from '../support/services.js';
import { ADMIN_KEY, tenant } from '../support/tenant.js';
import { createClone } from './clone.js';
import { read } from './manual.js';

/** The ports that the manual names, all on 127.0.0.1. */
const PORTS = {
  demo: 4100,
  server: 3000,
  model: 11434,
  proxy: 3128,
  receiver: 8080,
  bucket: 9000,
  database: 5432,
};

const DATABASE_URL = 'postgres://gannet:password@127.0.0.1:5432/gannet';

export type World = Awaited<ReturnType<typeof startWorld>>;

/** `onClose` is given each server as it starts, so that none outlives a start that fails. */
export async function startWorld(onClose: (close: () => unknown) => void) {
  const settings = {
    REFUSED_PORTS: Object.values(PORTS).join(),
    GANNET_API_KEY: ADMIN_KEY,
    GANNET_WORKER_PORT: '0',
    PORT: '0',
  };
  const host = createClone(settings);
  onClose(host.close);
  const model = await startModel([answer]);
  onClose(model.close);
  const proxy = await startHttpProxy(false, [], { username: 'user', password: 'password' });
  onClose(proxy.close);
  const bucket = await startS3();
  onClose(bucket.close);
  const postgres = await startPostgres();
  onClose(postgres.stop);
  const receiverPort = await freePort();
  const demo = await host.serve('gannet demo --port 0');
  const server = await host.serve(
    `GANNET_ALLOW_HOSTS=127.0.0.1:${demo.port},127.0.0.1:${receiverPort} gannet serve`,
  );
  const realPorts = {
    [PORTS.demo]: demo.port,
    [PORTS.server]: server.port,
    [PORTS.model]: new URL(model.options.url).port,
    [PORTS.proxy]: proxy.port,
    [PORTS.receiver]: receiverPort,
    [PORTS.bucket]: new URL(`http://${bucket.host}`).port,
  };

  return {
    settings,
    admin: tenant(`http://127.0.0.1:${server.port}`, ADMIN_KEY),
    /** Gives what puts these servers into a page's examples. Each page has an empty database. */
    async localiser() {
      const { databaseUrl } = (await postgres.createDatabase()).options;
      return (text: string) =>
        text
          .replace(/(?<=127\.0\.0\.1:|"port": |listen\()\d+/g, (port) => realPorts[port] ?? port)
          .replace('KEY:SECRET@', 'S3RVER:S3RVER@')
          .replace(DATABASE_URL, databaseUrl);
    },
  };
}

/** The URLs in an example that lead to none of these servers. */
export function strayUrls(text: string) {
  const isKnown = (url: string) => Object.values(PORTS).some((port) => url.endsWith(`127.0.0.1:${port}`));
  return (text.match(/\b[a-z\d]+:\/\/[\w.:@[\]-]+/g) ?? []).filter((url) => !isKnown(url));
}

/** A model that reads the demo site, and the pages of `gannet check-model`, rightly. */
function answer({ schema, input, instructions }: ModelCall) {
  const wanted = Object.keys(schema?.properties ?? {}).join();
  const find = (pattern: RegExp) => pattern.exec(input)?.[1] ?? null;
  if (instructions.includes('list my orders'))
    return { steps: JSON.parse(read('examples/account/orders.json')).steps };
  if (wanted === 'links')
    return { links: [...input.matchAll(/^\[(\d+)\].*\/(?:cafe|guide)$/gm)].map(([, id]) => Number(id)) };
  if (wanted.includes('cafeName'))
    return { cafeName: find(/(The Lighthouse Café)/), largestColony: find(/(North Stack)/) };
  if (input.includes('Skerry Point')) return { name: find(/^# (.+)/m), price: Number(find(/€([\d.]+)/)) };
  const cases = CASES.filter((one) => Object.keys(one.schema.properties ?? {}).join() === wanted);
  return (cases.find(({ expected }) => input.includes(expected.name)) ?? cases[0]).expected;
}
