import type { Items } from './item.js';

export async function* jsonLines(items: Items): AsyncIterable<string> {
  for await (const item of items) yield `${JSON.stringify(item)}\n`;
}

export async function* jsonList(items: Items): AsyncIterable<string> {
  let before = '[';
  for await (const item of items) {
    yield `${before}\n${JSON.stringify(item)}`;
    before = ',';
  }
  yield before === '[' ? '[]\n' : '\n]\n';
}
