// No test builds the image. These hold what the deployment files say to what the product does.
import { readdirSync, readFileSync } from 'node:fs';
import { DockerfileParser } from 'dockerfile-ast';
import { afterEach, expect, test, vi } from 'vitest';
import { parse, parseAllDocuments } from 'yaml';
import { createProgram } from '../../src/cli/program.js';
import { STOP_GRACE_MS } from '../../src/jobs/limits.js';
import { createLog, startWorker } from '../../src/server/index.js';
import { DEFAULT_PORT } from '../../src/server/schema.js';
import { serveApi, tenant } from '../support/server.js';

const read = (path: string) => readFileSync(path, 'utf8');

const instructions = DockerfileParser.parse(read('Dockerfile')).getInstructions();
const last = (keyword: string) =>
  instructions.findLast((instruction) => instruction.getKeyword() === keyword)?.getArgumentsContent() ?? '';

const COMPOSE_FILES = ['deploy/compose.yaml', 'deploy/compose.cluster.yaml'];
const services = COMPOSE_FILES.flatMap((path) => {
  const { services } = parse(read(path), { merge: true });
  return Object.keys(services).map((name) => services[name]);
}).filter(({ build }) => build);

const kustomization = parse(read('deploy/kubernetes/kustomization.yaml'));
const MANIFESTS: string[] = kustomization.resources.map((name: string) => `deploy/kubernetes/${name}`);
const objects = MANIFESTS.flatMap((path) => parseAllDocuments(read(path)).map((document) => document.toJS()));
const named = (kind: string, name: string) =>
  objects.find((object) => object.kind === kind && object.metadata.name === name).spec;
const pods = ['gannet-api', 'gannet-worker'].map((name) => named('Deployment', name).template);
const [apiContainer, workerContainer] = pods.map(({ spec }) => spec.containers[0]);

afterEach(() => vi.unstubAllEnvs());

/** The options that the CLI makes of these arguments. It throws for any that it does not take. */
function optionsOf(args: string[]) {
  const program = createProgram();
  for (const command of program.commands) command.action(() => undefined);
  program.parse(args, { from: 'user' });
  return program.commands.find((command) => command.name() === args[0])?.opts() ?? {};
}

test('the image runs the CLI under an init, and not as root', () => {
  expect(JSON.parse(last('ENTRYPOINT'))).toEqual(['tini', '--', 'gannet']);
  expect(last('RUN')).toContain(`/app/${JSON.parse(read('package.json')).bin.gannet} /usr/local/bin/gannet`);
  expect(last('USER')).toMatch(/^[1-9]\d*:/);
});

test('every command is one that the CLI takes, and listens where it is looked for', () => {
  vi.stubEnv('PORT', undefined);
  for (const [, name = '', value] of last('ENV').matchAll(/(GANNET_\w+)=(\S+)/g)) vi.stubEnv(name, value);
  const commands = [JSON.parse(last('CMD')), ...services.map(({ command }) => command)];
  expect(commands).toHaveLength(4);
  for (const args of [...commands, apiContainer.args, workerContainer.args]) {
    const { host, port = args[0] === 'serve' && DEFAULT_PORT } = optionsOf(args);
    expect([host, port], args.join(' ')).toEqual(['0.0.0.0', Number(last('EXPOSE'))]);
  }
  for (const mapping of services.flatMap(({ ports = [] }) => ports))
    expect(mapping.split(':').at(-1)).toBe(last('EXPOSE'));
  for (const { ports } of [apiContainer, workerContainer])
    expect(ports).toEqual([{ name: 'http', containerPort: Number(last('EXPOSE')) }]);
});

test('every variable is one that the product reads', () => {
  const source = readdirSync('src', { recursive: true, encoding: 'utf8' })
    .filter((path) => /(?<!\.test)\.ts$/.test(path))
    .map((path) => read(`src/${path}`))
    .join();
  const files = ['Dockerfile', ...COMPOSE_FILES, ...MANIFESTS, 'docs/deployment.md'].map(read).join();
  const names = new Set(files.match(/\b(?:GANNET|AWS)_\w+/g));
  expect(names.size).toBeGreaterThan(10);
  expect([...names].filter((name) => !source.includes(`'${name}'`))).toEqual([]);
});

test('a node that is told to stop has time to hand its work back', () => {
  const seconds = [
    ...services.map((service) => Number.parseInt(service.stop_grace_period, 10)),
    ...pods.map(({ spec }) => spec.terminationGracePeriodSeconds),
  ];
  expect(Math.min(...seconds) * 1000).toBeGreaterThan(STOP_GRACE_MS);
});

test('the scaler reads the depth of the queue with a token that opens nothing else, and the probes are answered', async () => {
  const { triggers, scaleTargetRef } = named('ScaledObject', 'gannet-worker');
  const [{ metadata, authenticationRef }] = triggers;
  const [secret] = named('TriggerAuthentication', authenticationRef.name).secretTargetRef;
  const { hostname, pathname, port } = new URL(metadata.url);
  const [serviceName = '', namespace] = hostname.split('.');
  expect(namespace).toBe(kustomization.namespace);
  expect(named('Service', serviceName)).toMatchObject({
    selector: pods[0].metadata.labels,
    ports: [{ port: Number(port || 80), targetPort: 'http' }],
  });
  expect(apiContainer.envFrom).toEqual([{ secretRef: { name: secret.name } }]);
  expect(named('Deployment', scaleTargetRef.name).template).toBe(pods[1]);
  expect(Number(metadata.targetValue)).toBe(optionsOf(workerContainer.args).slots);

  vi.stubEnv(secret.key, 'scaler-token');
  const { url, gannet, stranger, alice, admin } = await serveApi({ worker: false });
  const asScaler = { authorization: 'Bearer scaler-token' };
  const depth = async () =>
    new RegExp(`^${metadata.valueLocation} (.+)`, 'm').exec(
      (await stranger.get(pathname, asScaler)).body,
    )?.[1];
  // No worker runs while these wait, so nothing is fetched.
  const urls = Array.from({ length: 50 }, (_, page) => `${url}/${page}`);
  const jobs = [await alice.post('/v1/batch', { urls, concurrency: 5 })];
  expect(await depth()).toBe('5');
  jobs.push(await alice.post('/v1/batch', { urls, concurrency: 30 }));
  expect(await depth(), "the client's limit").toBe('32');
  for (const { body } of jobs) await alice.post(`/v1/jobs/${body.id}/pause`);
  expect(await depth()).toBe('0');
  const answers = [
    stranger.get('/v1/jobs', asScaler),
    ...[stranger, alice, admin].map(({ get }) => get(pathname)),
  ];
  expect((await Promise.all(answers)).map(({ status }) => status)).toEqual([401, 401, 403, 200]);

  const worker = await startWorker(gannet, { port: 0 }, createLog(undefined, 'silent'));
  try {
    for (const [origin, { startupProbe, livenessProbe, readinessProbe }] of [
      [url, apiContainer],
      [worker.url, workerContainer],
    ]) {
      const paths = [startupProbe, livenessProbe, readinessProbe].map(({ httpGet }) => httpGet.path);
      for (const path of [...paths, /\/health[\w/]*/.exec(last('HEALTHCHECK'))?.[0]])
        expect((await tenant(origin).get(path)).status, path).toBe(200);
    }
  } finally {
    await worker.close();
  }
});
