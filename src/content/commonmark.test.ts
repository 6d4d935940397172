import { tests } from 'commonmark-spec';
import { expect, it } from 'vitest';
import { markdownOf, outlineOf, rendered } from '../../test/support/markdown.js';

const examples = tests
  .filter(({ section }) => section !== 'HTML blocks' && section !== 'Raw HTML')
  .map(({ number, html }) => ({ number, html: html.replaceAll('→', '\t') }));

/** Pages are full of these, so they are dropped on purpose. */
const EMPTY_HEADINGS = [79];

/** A browser carries these tags on past their paragraph, which Markdown cannot say. */
const UNCLOSED_RAW_TAGS = [21, 31, 344, 476, 477, 494, 642, 643];

it('gives the same text and structure for the CommonMark examples when its Markdown is rendered again', () => {
  const changed = examples.filter(({ html }) => outlineOf(rendered(markdownOf(html))) !== outlineOf(html));

  expect(examples).toHaveLength(588);
  expect(changed.map(({ number }) => number)).toEqual(
    [...EMPTY_HEADINGS, ...UNCLOSED_RAW_TAGS].sort((a, b) => a - b),
  );
});
