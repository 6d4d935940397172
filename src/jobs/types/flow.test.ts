import { expect, onTestFinished, test } from 'vitest';
import { formPage, serveForm } from '../../../test/support/form.js';
import { tempDir, tempFile } from '../../../test/support/scoped.js';
import { Gannet } from '../../index.js';

async function setUp() {
  const gannet = new Gannet({ dataDir: tempDir() });
  onTestFinished(() => gannet.close());
  const { site, received } = await serveForm(formPage('<input name="user"><input type="file">'));
  const steps = [
    { type: 'input', selector: '{{field}}', value: '{{user}}', timeout: 2000 },
    { type: 'click', selector: '#send', waitFor: '#done' },
  ];
  const resultsOf = async (request) => {
    const results = [];
    for await (const result of gannet.jobs.start('flow', request)) results.push(result);
    return results;
  };
  return { gannet, site, received, resultsOf, flow: { startUrl: site.url(), steps } };
}

test('runs a flow for each row, and goes on after one that fails', async () => {
  const { gannet, flow, received, resultsOf } = await setUp();
  const rows = [{ user: 'ada', field: '#absent' }, { user: 'grace' }];
  expect(await resultsOf({ flow, variables: { field: '[name=user]' }, rows })).toMatchObject([
    { row: 1, status: 'failed', diagnostics: { selector: '#absent' } },
    { row: 2, status: 'completed' },
  ]);
  expect(received).toEqual([{ user: 'grace' }]);
  const jobs = await gannet.jobs.list();
  expect(jobs).toMatchObject([{ status: 'completed', completed: 1, failed: 1 }]);
  expect(JSON.stringify(jobs)).not.toContain('grace');
});

test('refuses a row that lacks a value before any row runs', async () => {
  const { flow, site, resultsOf } = await setUp();
  const rows = [{ user: 'ada', field: 'input' }, { field: 'input' }];
  await expect(resultsOf({ flow, rows })).rejects.toThrow(/rows\[1\]: .*\{\{user\}\} has no value/);
  expect(site.requests).toEqual([]);
});

test('plain data gives a job no way to the files of this machine', async () => {
  const { gannet, site, resultsOf } = await setUp();
  const steps = [{ type: 'uploadFile', selector: '[type=file]', filePath: tempFile('own.txt', 'x') }];
  const flow = { startUrl: site.url(), steps };
  await expect(resultsOf({ flow, local: { paths: {} } })).rejects.toThrow('cannot name files');
  expect(await resultsOf({ flow })).toMatchObject([{ status: 'failed', error: { code: 'invalid_request' } }]);
  expect(await gannet.jobs.list()).toMatchObject([{ status: 'failed' }]);
  expect(site.requests).toEqual([]);
});
