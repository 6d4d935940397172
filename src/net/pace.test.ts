import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { GannetError, Operation } from '../core/index.js';
import { MemoryPaceStore, Pacer } from './index.js';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const HOST = 'example.com';
const FAST = { delayMs: 0 };

/** Makes one request as soon as the pace allows, and returns how long the next must wait. */
async function request(pacer, outcome, policy = FAST) {
  vi.advanceTimersByTime(pacer.readyInMs(HOST));
  expect(await pacer.tryTurn(HOST, policy)).toBe(0);
  await pacer.record(HOST, outcome);
  return pacer.readyInMs(HOST);
}

test('workers that share a store make two requests a second between them', async () => {
  const store = new MemoryPaceStore();
  const start = Date.now();
  const turns = [1, 2, 3, 4].map(() =>
    Operation.run({}, (operation) => new Pacer(store).turn(HOST, {}, operation)).then(
      () => Date.now() - start,
    ),
  );
  await vi.runAllTimersAsync();
  expect((await Promise.all(turns)).sort((a, b) => a - b)).toEqual([0, 500, 1000, 1500]);
});

test('says when a host is next free, and other hosts are free meanwhile', async () => {
  const pacer = new Pacer();
  await pacer.tryTurn(HOST, { delayMs: 2000 });
  vi.advanceTimersByTime(300);
  expect([pacer.readyInMs(HOST), pacer.readyInMs('example.org')]).toEqual([1700, 0]);
});

test('Crawl-delay raises the delay, up to a minute', async () => {
  expect(await request(new Pacer(), { statusCode: 200 }, { delayMs: 0, crawlDelayMs: 3000 })).toBe(3000);
  expect(await request(new Pacer(), { statusCode: 200 }, { crawlDelayMs: 1e9 })).toBe(60_000);
});

test('slows on errors and recovers after them', async () => {
  const pacer = new Pacer();
  const waits = [];
  for (const statusCode of [503, 503, 503, 200, 404, 200, 200, 200])
    waits.push(await request(pacer, { statusCode }));
  expect(waits).toEqual([100, 200, 400, 200, 100, 50, 25, 0]);
});

test('Retry-After also holds a request that was already waiting', async () => {
  const pacer = new Pacer();
  const start = Date.now();
  await pacer.tryTurn(HOST, {});
  const waiting = Operation.run({}, (operation) => pacer.turn(HOST, {}, operation)).then(Date.now);
  await pacer.record(HOST, { statusCode: 429, retryAfterMs: 7000 });
  await vi.runAllTimersAsync();
  expect((await waiting) - start).toBe(7000);
});

test('many requests that fail at once count as one failure', async () => {
  const pacer = new Pacer();
  for (let count = 0; count < 32; count++) await pacer.tryTurn(HOST, FAST);
  for (let count = 0; count < 32; count++) await pacer.record(HOST, { statusCode: 429 });
  expect(await pacer.tryTurn(HOST, FAST)).toBe(500);
});

test('gives up on a host that only fails, with the reason, and tries it again later', async () => {
  const pacer = new Pacer();
  const error = new GannetError('connection_failed', 'The connection was refused.');
  for (let count = 0; count < 12; count++) await request(pacer, { error });
  await expect(pacer.tryTurn(HOST, FAST)).rejects.toMatchObject({
    code: 'host_unavailable',
    message: expect.stringContaining('The connection was refused'),
  });
  vi.advanceTimersByTime(60_000);
  expect(await request(pacer, { statusCode: 200 })).toBe(500);
});

test('a run of broken pages does not condemn a host that works', async () => {
  const pacer = new Pacer();
  await request(pacer, { statusCode: 200 });
  for (let count = 0; count < 30; count++) await request(pacer, { statusCode: 500 });
  expect(await request(pacer, { statusCode: 200 })).toBe(250);
});

test('does not wait for a host that asks for hours', async () => {
  const pacer = new Pacer();
  expect(await request(pacer, { statusCode: 429, retryAfterMs: 7_200_000 })).toBe(0);
  await expect(pacer.tryTurn(HOST, FAST)).rejects.toThrow(/120 minutes/);
});
