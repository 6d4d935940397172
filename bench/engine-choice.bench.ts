// Counts the saved real pages that `engine: auto` would send to the browser, or call blocked.
// Usage: npm run bench -- engine-choice DATA
import { readResponse } from '../src/scrape/index.js';
import { readPages } from './main-content/pages.js';

const data = process.argv[2];
if (!data) throw new Error('Name the folder of evaluation data: npm run bench -- engine-choice DATA');

const verdicts = new Map<string, string[]>();
let total = 0;
for (const split of ['tune', 'check']) {
  for (const { id, url, html } of readPages(data, split)) {
    const { reading } = await readResponse({
      source: { url, body: html },
      statusCode: 200,
      headers: {},
      engine: 'http',
      mayUseBrowser: true,
      // The strictest case, in which a bare sign-in form is enough for a wall.
      signIn: url ? { askedUrl: url, wasSignedIn: true } : undefined,
      options: { formats: [], onlyMainContent: true },
    });
    const verdict = reading.kind === 'failure' ? (reading.error.kind ?? reading.error.code) : reading.kind;
    verdicts.set(verdict, [...(verdicts.get(verdict) ?? []), id]);
    total++;
  }
}

for (const [verdict, ids] of verdicts) {
  const share = ((100 * ids.length) / total).toFixed(1);
  console.log(
    `${verdict}: ${ids.length} of ${total} (${share}%)`,
    verdict === 'content' ? '' : ids.join(' '),
  );
}
