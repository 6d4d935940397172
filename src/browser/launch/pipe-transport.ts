import type { Readable, Writable } from 'node:stream';
import type { ConnectOverCDPTransport } from 'playwright-core';

/** The DevTools protocol over two pipes: JSON messages, each ended by a zero byte. No port is opened. */
export function pipeTransport(input: Writable, output: Readable): ConnectOverCDPTransport {
  const transport: ConnectOverCDPTransport = {
    send(message): void {
      // Messages come in bursts, and each write wakes the browser.
      if (!input.writableCorked) {
        input.cork();
        setImmediate(() => input.uncork());
      }
      input.write(`${JSON.stringify(message)}\0`);
    },
    close: () => void input.end(),
  };
  // Playwright expects the promises that one message settles to have run before the next arrives.
  const deliver = (text: string): void => void setImmediate(() => transport.onmessage?.(JSON.parse(text)));

  let partial = '';
  output.setEncoding('utf8').on('data', (chunk: string) => {
    const [first = '', ...others] = chunk.split('\0');
    partial += first;
    for (const next of others) {
      deliver(partial);
      partial = next;
    }
  });
  output.on('close', () => setImmediate(() => transport.onclose?.()));
  for (const pipe of [input, output]) pipe.on('error', () => output.destroy());
  return transport;
}
