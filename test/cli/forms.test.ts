// biome-ignore-all lint/suspicious/noTemplateCurlyInString: form instructions spell their placeholder so.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, startCli } from '../support/cli.js';
import { formPage, onePage, serveForm } from '../support/form.js';
import { tempDir, tempFile } from '../support/scoped.js';

const PAGE = formPage(
  '<input name="zip"><input name="born"><input type="checkbox" name="news"><input name="agent"><input type="file" name="id">',
);
const FIELDS = [
  { type: 'text', selector: '[name=zip]', data_key: 'postal_code' },
  { type: 'date', selector: '[name=born]', data_key: 'born', type_config: { format: 'DD.MM.YYYY' } },
  { type: 'checkbox', selector: '[name=news]', data_key: 'news' },
];

const linesOf = (stdout: string) =>
  stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

async function rowsCommand(csv: string, fields: unknown[], answer = {}) {
  const { site, received } = await serveForm(PAGE, answer);
  const form = tempFile('form.json', { url: site.url(), ...onePage(fields) });
  const data = tempDir();
  return { site, received, data, args: ['--data', data, 'run', form, '--rows', tempFile('rows.csv', csv)] };
}

test('runs a form once for each row of a spreadsheet', async () => {
  const csv =
    '\uFEFFCustomers\r\n\r\nPostal Code;Born;News;Agent\r\n00123;15.06.1985;TRUE;\r\n08001;12/31/1990;;Grace\r\n';
  const { args, received } = await rowsCommand(csv, [
    ...FIELDS,
    { type: 'text', selector: '[name=agent]', data_key: 'agent' },
  ]);
  const out = join(tempDir(), 'results.csv');
  const { code } = await cli([...args, '--vars', tempFile('vars.json', { agent: 'Ada' }), '--out', out]);
  expect(code).toBe(0);
  expect(readFileSync(out, 'utf8')).toMatch(
    /^url,row,finalUrl,status,error,warnings\s+.*,1,.*,completed,,\s+.*,2,.*,completed,,\s+$/,
  );
  expect(received.map(({ zip, born, news, agent }) => [zip, born, news, agent])).toEqual([
    ['00123', '15.06.1985', 'on', 'Ada'],
    ['08001', '31.12.1990', undefined, 'Grace'],
  ]);
});

test('one bad row stops all of them before a browser starts', async () => {
  const csv =
    'postal_code,born,news,id\n1,1985-06-15,no,\n2,03/04/1990,no,\n1.23E+11,1985-06-15,no,\n4,1985-06-15,no,lost.png\n#N/A,1985-06-15,no,\nTotal,,,\n';
  const { args, site } = await rowsCommand(csv, [
    ...FIELDS,
    { type: 'file', selector: '[name=id]', data_key: 'id' },
  ]);
  const { code, stderr } = await cli(args);
  expect(code).toBe(2);
  expect(stderr).toMatch(
    /line 3: .*"03\/04\/1990" is ambiguous.*\n.*line 4: .*lost digits.*\n.*line 5: .*lost\.png.*\n.*line 6: .*a formula.*\n.*line 7: .*a sum/,
  );
  expect(site.requests).toEqual([]);
});

test('a row that was under way when the process was killed is interrupted, and runs again only on request', async () => {
  let kill: (() => void) | undefined;
  const answerAfter = ({ zip }) => zip === 'secret-2' && kill?.();
  const { args, received, data } = await rowsCommand(
    'postal_code\nsecret-1\nsecret-2\nsecret-3\n',
    FIELDS.slice(0, 1),
    { answerAfter },
  );
  const sent = () => received.map(({ zip }) => zip.at(-1)).join('');

  const first = startCli(args);
  kill = () => first.child.kill('SIGKILL');
  await first.ended;
  kill = undefined;
  expect(sent()).toBe('12');
  for (const file of readdirSync(data, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  ))
    expect(readFileSync(join(file.parentPath, file.name), 'latin1')).not.toContain('secret-3');

  expect(await cli(args)).toMatchObject({ code: 2, stderr: expect.stringContaining('Add --resume') });
  const resumed = await cli([...args, '--resume']);
  expect(linesOf(resumed.stdout).map(({ row, status, error }) => [row, error?.code ?? status])).toEqual([
    [1, 'completed'],
    [2, 'interrupted'],
    [3, 'completed'],
  ]);
  expect(sent()).toBe('123');

  const [, id] = /gannet jobs retry (\S+)/.exec(resumed.stderr) ?? [];
  expect((await cli(['--data', data, 'jobs', 'retry', id])).code).toBe(0);
  expect(sent()).toBe('1232');
}, 120_000);

test('a draft and its data run as they are', async () => {
  const page = `<form role="search"><input type="search" name="q"><button>Search</button></form>
    <div style="position:fixed;inset:0;background:#fff" id="cookies">We use cookies.
      <button>Cookie settings</button><button onclick="cookies.remove()">Accept all</button></div>
    ${formPage(`<button type="button" onclick="history.back()">Back</button>
      <label>First name <input name="firstName" required minlength="10"></label><label>E-mail <input name="email" type="email" required></label>
      <label>Plate <input name="plate" required pattern="[A-Z]{2}-(\\d{3}|X)"></label><label>Age <input name="age" type="number" min="18" required></label>
      <label>Password <input name="password" type="password" required></label><label>Start <input name="start" type="date" min="2030-01-01" required></label>
      <label>Born <input name="born" placeholder="DD/MM/YYYY"></label><label>Note <textarea name="note"></textarea></label>
      <label>Country <select name="country" required><option value="">Choose<option value="ci">Côte d'Ivoire</select></label>
      <label><input type="radio" name="plan" value="it's" required> Basic</label><label><input type="radio" name="plan" value="b"> Full</label>
      <label><input type="checkbox" name="terms" required hidden> Terms</label><label>Cover <input type="range" name="cover" min="5"></label>
      <label>Photo <input type="file" name="photo" required></label><input name="fixed" value="kept" readonly>
      <input name="website" style="position:absolute;left:-9999px">`)}`;
  const { site, received } = await serveForm(page);
  const folder = join(tempDir(), 'draft');
  const discovered = await cli(['discover', site.url(), '--draft', folder]);
  expect(JSON.parse(discovered.stdout).elements).toContainEqual(expect.objectContaining({ label: 'Plate' }));

  const { code, stdout } = await cli([
    'run',
    join(folder, 'instructions.json'),
    '--vars',
    join(folder, 'data.json'),
  ]);
  expect({ code, ...JSON.parse(stdout) }).toMatchObject({ code: 0, status: 'completed', warnings: [] });
  expect(received).toEqual([
    {
      ...{
        firstName: 'Examplexxx',
        email: 'name@example.com',
        plate: 'AA-111',
        age: '18',
        password: 'Example-passw0rd',
      },
      ...{
        start: '2030-01-01',
        born: '15/01/2000',
        note: 'Example',
        country: 'ci',
        plan: "it's",
        terms: 'on',
        cover: '5',
      },
      ...{ photo: 'sample-upload.txt: A sample upload.\n', fixed: 'kept', website: '' },
    },
  ]);

  const again = await cli(['discover', site.url(), '--draft', folder]);
  expect(again).toMatchObject({ code: 2, stderr: expect.stringContaining('exists already') });
});
