import { expect, test } from 'vitest';
import { AddressGuard } from './index.js';

const at = (host, port = 80) => ({ host, port });
const strict = new AddressGuard();

test.each([
  ...['0.0.0.0', '127.0.0.1', '127.255.0.9', '10.1.2.3', '172.16.0.1', '172.31.255.255', '192.168.1.1'],
  ...[
    '169.254.169.254',
    '100.64.0.1',
    '192.0.0.1',
    '198.18.0.1',
    '224.0.0.1',
    '240.0.0.1',
    '255.255.255.255',
  ],
  ...['::', '::1', 'fe80::1', 'fc00::1', 'fd00:ec2::254', 'ff02::1', '2001:db8::1', 'fec0::1'],
  ...[
    '::ffff:127.0.0.1',
    '::ffff:a00:1',
    '::7f00:1',
    '64:ff9b::7f00:1',
    '64:ff9b:1::1',
    '2002:7f00:1::',
    '2001::1',
  ],
])('%s is not public', (address) => {
  expect(strict.allows(at('example.com'), address)).toBe(false);
});

test.each(['8.8.8.8', '172.32.0.1', '100.128.0.1', '2606:4700::1111', '::ffff:8.8.8.8', '64:ff9b::808:808'])(
  '%s is public',
  (address) => {
    expect(strict.allows(at('example.com'), address)).toBe(true);
  },
);

test('the allow-list takes hosts, hosts with ports, addresses and ranges', () => {
  const guard = new AddressGuard([
    'Wiki.internal',
    ' api.internal:8080',
    '10.1.0.0/16',
    '192.168.0.5',
    '[::1]:3000',
    'fd00::/8',
  ]);
  expect(guard.allows(at('wiki.internal', 81), '10.9.9.9')).toBe(true);
  expect(guard.allows(at('api.internal', 8080), '10.9.9.9')).toBe(true);
  expect(guard.allows(at('api.internal', 8081), '10.9.9.9')).toBe(false);
  expect(guard.allows(at('any'), '10.1.200.1')).toBe(true);
  expect(guard.allows(at('any'), '::ffff:10.1.200.1')).toBe(true);
  expect(guard.allows(at('any'), '10.2.0.1')).toBe(false);
  expect(guard.allows(at('any'), '192.168.0.5')).toBe(true);
  expect(guard.allows(at('::1', 3000), '::1')).toBe(true);
  expect(guard.allows(at('::1', 3001), '::1')).toBe(false);
  expect(guard.allows(at('any'), 'fd12::1')).toBe(true);
});

test.each(['http://wiki.internal', '10.0.0.0/99', 'a b'])('%s is refused as an allow-list entry', (entry) => {
  expect(() => new AddressGuard([entry])).toThrow(/GANNET_ALLOW_HOSTS should be a host/);
});
