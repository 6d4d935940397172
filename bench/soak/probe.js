// Loaded into the server under test. Asked over IPC, it collects the garbage and says what is still held.
import { isMainThread } from 'node:worker_threads';

if (isMainThread && process.channel) {
  process.on('message', () => {
    globalThis.gc();
    process.send({ ...process.memoryUsage(), handles: process.getActiveResourcesInfo().length });
  });
  process.channel.unref();
}
