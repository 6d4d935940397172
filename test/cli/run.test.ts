import { existsSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { cli } from '../support/cli.js';
import { serve, tempDir, tempFile } from '../support/scoped.js';

test('runs a flow with comments, its variables, and an upload that lies beside it', async () => {
  const site = await serve({ '/': '<input id="who"><input type="file" id="cv">' });
  const flow = tempFile(
    'flow.json',
    `{ "startUrl": "${site.url()}", // where to begin
       "steps": [
         { "type": "input", "selector": "#who", "value": "{{name}}" },
         { "type": "uploadFile", "selector": "#cv", "filePath": "./cv.txt" },
         { "type": "evaluate", "name": "seen", "script": "who.value + ' ' + cv.files[0].name" },
       ] }`,
  );
  writeFileSync(join(dirname(flow), 'cv.txt'), 'x');
  const { code, stdout } = await cli(['run', flow, '--vars', tempFile('vars.json', { name: 'Zoë' })]);
  expect(code).toBe(0);
  expect(JSON.parse(stdout)).toEqual({
    status: 'completed',
    data: { seen: 'Zoë cv.txt' },
    finalUrl: site.url(),
    stepsExecuted: 3,
    warnings: [],
  });
});

test('a failed flow exits with 1, and leaves its screenshot', async () => {
  const site = await serve({ '/': '<button id="send">Send</button>' });
  const flow = tempFile('flow.json', {
    startUrl: site.url(),
    steps: [{ type: 'click', selector: '#sned', timeout: 100 }],
  });
  const { code, stdout, stderr } = await cli(['run', flow], { env: { TMPDIR: tempDir() } });
  expect([code, existsSync(JSON.parse(stdout).diagnostics.screenshot.path)]).toEqual([1, true]);
  expect(stderr).toContain('Closest selectors: #send');
});

test('--check requests nothing, and a bad file exits with 2', async () => {
  const site = await serve({});
  const flow = tempFile('flow.json', {
    startUrl: site.url(),
    steps: [{ type: 'input', selector: 'a', value: '{{name}}' }],
  });
  const [valid, invalid] = await Promise.all([
    cli(['run', flow, '--check', '--vars', tempFile('vars.json', { name: 'Ada' })]),
    cli(['run', flow, '--check']),
  ]);
  expect(valid.code).toBe(0);
  expect(invalid).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('steps[0].value: {{name}} has no value'),
  });
  expect(site.requests).toEqual([]);
});

test('--human types key by key', async () => {
  const site = await serve({ '/': '<input onkeydown="document.title += event.key">' });
  const flow = tempFile('flow.json', {
    startUrl: site.url(),
    steps: [
      { type: 'input', selector: 'input', value: 'ada' },
      { type: 'evaluate', name: 'keys', script: 'document.title' },
    ],
  });
  const { stdout } = await cli(['run', flow, '--human']);
  expect(JSON.parse(stdout).data.keys).toMatch(/ada$/);
});
