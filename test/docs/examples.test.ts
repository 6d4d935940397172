import { afterAll, assert, beforeAll, describe, expect, test } from 'vitest';
import { serve } from '../support/scoped.js';
import { createClone } from './clone.js';
import { examplesOf, filesIn, PAGES } from './manual.js';
import { Session } from './session.js';
import { startWorld, type World } from './world.js';

const closers = [];
let world: World;
beforeAll(async () => {
  world = await startWorld((close) => closers.push(close));
});
afterAll(() => Promise.all(closers.map((close) => close())));

const EXAMPLES = PAGES.flatMap(examplesOf);

async function openSession(onTestFinished) {
  const localise = await world.localiser();
  const clone = createClone(world.settings, localise);
  onTestFinished(() => clone.close());
  return { clone, session: new Session(clone, localise) };
}

describe.concurrent('the examples run as they are written', () => {
  test.for(PAGES.filter((page) => examplesOf(page).length > 0))('%s', async (page, { onTestFinished }) => {
    const { session } = await openSession(onTestFinished);
    for (const example of examplesOf(page))
      await session.follow(example).catch((error) => assert.fail(`${example.place}: ${error.message}`));
  });

  test('and their types are right', async ({ onTestFinished }) => {
    const { clone } = await openSession(onTestFinished);
    for (const { place, text } of EXAMPLES.filter(({ info }) => info === 'ts'))
      clone.write(`programs/${place.replace(/\W/g, '-')}.ts`, text);
    const compilerOptions = {
      strict: true,
      module: 'nodenext',
      types: ['node'],
      noEmit: true,
      skipLibCheck: true,
    };
    clone.write('tsconfig.json', JSON.stringify({ compilerOptions, include: ['programs'] }));
    expect(await clone.run('node_modules/.bin/tsc')).toEqual({ code: 0, stdout: '', stderr: '' });
  });
});

test('no job that they gave the server has failed', async () => {
  const { body } = await world.admin.get('/v1/jobs?limit=1000');
  expect(body.data.filter(({ status, failed }) => status === 'failed' || failed > 0)).toEqual([]);
});

test('every file in examples/ is used by one of them', () => {
  const run = EXAMPLES.filter(({ info }) => /^(sh|ts)\b/.test(info)).map(({ text }) => text);
  expect(filesIn('examples').filter((path) => !run.join().includes(path))).toEqual([]);
});

test('an example that is wrong, of an unknown kind or about another server fails', async (context) => {
  const { session } = await openSession(context.onTestFinished);
  const other = await serve({ '/': 'Not for examples' }, '127.0.0.2');
  const follow = (info, text) => session.follow({ place: '', info, text });
  await follow('sh', `echo '{"a": [1, 2]}'`);
  await follow('json output', '[2]');
  await expect(follow('json output', '{"a": [3]}')).rejects.toThrow('no part of what was printed');
  await expect(follow('json file=package.json', '"name": "other"')).rejects.toThrow('no part of');
  await expect(follow('python', 'print(1)')).rejects.toThrow('no way to run');
  await expect(follow('sh', 'npm run nothing')).rejects.toThrow('nothing');
  await expect(follow('ts', 'console.log(1); // 2')).rejects.toThrow('"2" is not in');
  await expect(follow('sh', `curl ${other.url()}`)).rejects.toThrow('only the servers of');
  await expect(follow('sh', `gannet scrape ${new URL(other.url()).host}`)).rejects.toThrow('ended with 1');
  expect(other.requests).toEqual([]);
});
