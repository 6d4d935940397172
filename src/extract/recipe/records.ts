import type { PageText } from '../finder/index.js';
import type { Item } from './items.js';
import { hasValue, type Result } from './result.js';
import { type GroupField, isGroup } from './schema.js';

/**
 * Heading rows, pagers and advertisements match an item selector too. A record has every value, or
 * has some and is built like most of the records that have over half of those expected.
 */
export function keepRecords(
  page: PageText,
  group: GroupField,
  read: { item: Item; result: Result }[],
): Result[] {
  const learned = Object.entries(group.fields).filter(
    ([, field]) => isGroup(field) || field.rules.length > 0,
  );
  const expected = learned.filter(([, field]) => !field.optional).map(([key]) => key);
  const records = read.map(({ item, result }) => {
    const present =
      'members' in result ? result.members.filter(([, member]) => hasValue(member)).map(([key]) => key) : [];
    const hasMost =
      expected.length === 0 || expected.filter((key) => present.includes(key)).length * 2 > expected.length;
    return {
      result,
      count: present.length,
      hasMost: hasMost && present.length > 0,
      build: buildOf(page, item),
    };
  });

  const tally = new Map<string, number>();
  for (const { build, hasMost } of records) if (hasMost) tally.set(build, (tally.get(build) ?? 0) + 1);
  const most = Math.max(1, ...tally.values());
  return records
    .filter(({ result, count, hasMost, build }) => {
      if (count === 0 || count === learned.length) return count > 0;
      const isUsual = (tally.get(build) ?? 0) >= Math.min(most, 3);
      return isUsual && (hasMost || !result.notes.some(({ status }) => status === 'misfit'));
    })
    .map(({ result }) => result);
}

function buildOf(page: PageText, { box }: Item): string {
  const { name } = box.element;
  return name === 'tr'
    ? page
        .childrenOf(box)
        .map(({ element }) => element.name)
        .join()
    : name;
}
