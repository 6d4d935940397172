import { describe, expect, test } from 'vitest';
import { backends, openStore } from '../../../test/support/store.js';
import { newSession } from '../../net/index.js';

const KEY = { client: 'alice', name: 'shop' };

describe.each(backends())('sessions on $name', ({ createDatabase }) => {
  test('are encrypted, private to a client, and lose no change made in parallel', async () => {
    const database = await createDatabase();
    const { sessions } = await openStore(database);
    const cookie = { value: 'hunter2', domain: 'example.com', path: '/', expires: -1 };
    await Promise.all(
      ['a', 'b', 'c'].map((name) =>
        sessions.update(KEY, (record = newSession()) => ({
          ...record,
          cookies: [...record.cookies, { ...cookie, name }],
        })),
      ),
    );
    expect((await sessions.get(KEY)).cookies.map(({ name }) => name).sort()).toEqual(['a', 'b', 'c']);
    const [row] = await database.query('select * from sessions');
    expect(Object.values(row).join()).not.toContain('hunter2');
    expect(await sessions.list('alice')).toMatchObject([{ name: 'shop', cookies: 3, status: 'anonymous' }]);
    expect(await sessions.list('bob')).toEqual([]);
    await sessions.delete(KEY);
    expect(await sessions.get(KEY)).toBeUndefined();
  });

  test('have a lock that one holds until it is given back or lapses', async () => {
    const { sessions } = await openStore(await createDatabase());
    expect(await sessions.lock(KEY, 'first', 60_000)).toBe(true);
    expect(await sessions.lock(KEY, 'second', 60_000)).toBe(false);
    expect(await sessions.lock(KEY, 'first', -1)).toBe(true);
    expect(await sessions.lock(KEY, 'second', 60_000)).toBe(true);
    await sessions.unlock(KEY, 'first');
    expect(await sessions.lock(KEY, 'third', 60_000)).toBe(false);
    await sessions.unlock(KEY, 'second');
    expect(await sessions.lock(KEY, 'third', 60_000)).toBe(true);
  });
});
