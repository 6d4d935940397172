import { readdirSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { silentLogger } from '../../src/core/index.js';
import { Gannet, type GannetOptions } from '../../src/index.js';
import { cli } from '../support/cli.js';
import { eventually, serveReceiver } from '../support/receiver.js';
import { hangUp, S3_SECRET, serveS3 } from '../support/s3.js';
import { serve, tempDir } from '../support/scoped.js';
import { serveApi } from '../support/server.js';
import { sqliteDatabase } from '../support/store.js';

const PAGE = '<title>Birds</title><h1>Gannets</h1><p>They dive from a great height.</p>';
const PNG = /^iVBORw0KGgo/;

const count = async (dataDir: string, table: string) =>
  (await sqliteDatabase(dataDir).query(`select 1 from ${table}`)).length;

function open(options: GannetOptions) {
  const gannet = new Gannet(options);
  onTestFinished(() => gannet.close());
  return gannet;
}

async function sourcesOf(gannet: Gannet, id: string) {
  const sources = [];
  for await (const { body } of gannet.jobs.sources(id)) sources.push(String(body));
  return sources;
}

test("a server keeps sources, screenshots, flows' files and exports in the bucket, until they are pruned", async () => {
  const [s3, site, receiver] = await Promise.all([serveS3(), serve({ '/': PAGE }), serveReceiver()]);
  const { alice, bob, gannet, dataDir } = await serveApi({ s3Url: s3.url });
  const url = site.url('/');
  const steps = [{ type: 'screenshot' }];
  const webhook = { ...receiver.webhook, events: ['job.page'] };
  const { body: batch } = await alice.post('/v1/batch', {
    urls: [url],
    formats: ['screenshot'],
    actions: steps,
    webhook,
  });
  const { body: flow } = await alice.post('/v1/flow', { startUrl: url, steps });
  await Promise.all([batch, flow].map(({ id }) => alice.client.jobs.wait(id)));

  const [page] = (await alice.get(`/v1/jobs/${batch.id}/results`)).body.data;
  expect(page.screenshot).toMatch(PNG);
  expect(page.actions.artifacts[0].base64).toMatch(PNG);
  expect((await receiver.received(1))[0].data.page).toEqual(page);
  expect((await alice.get(`/v1/jobs/${flow.id}/artifacts/1`)).body).toContain('PNG');
  expect(JSON.stringify(await sqliteDatabase(dataDir).query('select body from results'))).not.toContain(
    'iVBOR',
  );
  expect(await count(dataDir, 'blobs')).toBe(0);
  expect(readdirSync(dataDir).filter((name) => !name.startsWith('gannet.db'))).toEqual(['secret.key']);

  const path = `/v1/jobs/${batch.id}/export/bucket`;
  const link = await alice.client.jobs.exportToBucket(batch.id);
  const exported = await (await fetch(link.url)).text();
  expect(exported).toBe((await alice.get(`/v1/jobs/${batch.id}/export`)).body);
  expect(link).toMatchObject({ format: 'jsonl', size: Buffer.byteLength(exported) });
  expect((await bob.post(path)).status).toBe(404);
  expect((await alice.post(path, { expiresInMs: 1e9 })).status).toBe(400);

  const kinds = (await s3.keys()).map((key) => key.replace(/.*\/|-.*/g, ''));
  expect(new Set(kinds)).toEqual(new Set(['1', 'artifact', 'capture', 'export.jsonl']));
  await gannet.jobsOf({ client: 'alice' }).prune({ olderThanDays: 0 });
  expect(await s3.keys()).toEqual([]);
});

test('blobs from before the bucket, and from while it was down, are read and pruned as any others', async () => {
  const [s3, site, dataDir] = await Promise.all([serveS3(), serve({ '/': PAGE }), tempDir()]);
  const plain = open({ dataDir });
  const before = await plain.batch([site.url('/')]).finished();
  await expect(plain.jobs.exportToBucket(before.id)).rejects.toThrow('GANNET_S3_URL is not set');

  const warnings: string[] = [];
  const logger = { ...silentLogger, warn: (text: string) => void warnings.push(text) };
  const gannet = open({ dataDir, s3Url: s3.url, logger });
  s3.fault = hangUp;
  const during = await gannet.batch([site.url('/')]).finished();
  expect(during).toMatchObject({ status: 'completed', completed: 1 });
  expect(warnings.join()).toContain('Meanwhile files are kept in the database.');
  expect(warnings.join()).not.toContain(S3_SECRET);
  for (const { id } of [before, during]) expect(await sourcesOf(gannet, id)).toEqual([PAGE]);
  expect(await gannet.health()).toMatchObject({ status: 'degraded', checks: { bucket: { ok: false } } });
  const hasty = open({ dataDir, s3Url: s3.url, retentionDays: 1e-9 });
  await expect(hasty.jobs.cache()).resolves.toBeDefined();
  await expect(gannet.jobs.prune({ olderThanDays: 0 })).rejects.toThrow('does not answer');

  s3.fault = undefined;
  const env = { GANNET_S3_URL: s3.url, GANNET_DATA_DIR: dataDir };
  const { stdout } = await cli(['jobs', 'export', during.id, '--bucket', '--out-format', 'csv'], { env });
  expect(await (await fetch(stdout.trim())).text()).toContain('They dive');
  await eventually(async () => expect((await gannet.health()).checks.bucket).toEqual({ ok: true }));
  expect(await gannet.jobs.prune({ olderThanDays: 0 })).toBe(2);
  expect([await count(dataDir, 'blobs'), await s3.keys()]).toEqual([0, []]);
});
