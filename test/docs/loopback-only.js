// Loaded into every Node process of an example, browsers' proxies included, so that none can reach
// another machine, or a program of yours that listens on a port that the manual names.
import { Socket } from 'node:net';

const refusedPorts = process.env.REFUSED_PORTS.split(',');
const { connect } = Socket.prototype;

Socket.prototype.connect = function (...given) {
  const [first, second] = given.flat();
  const { host, port, path } = typeof first === 'object' ? first : { port: first, host: second };
  if (!path && (host !== '127.0.0.1' || refusedPorts.includes(String(port))))
    throw new Error(`An example may not reach ${host}:${port}.`);
  return connect.apply(this, given);
};
