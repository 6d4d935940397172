// Crawls one origin to Markdown with Crawlee, Readability and Turndown, and prints JSON Lines.
import { CheerioCrawler, LogLevel, log } from '@crawlee/cheerio';
import { Readability } from '@mozilla/readability';
import { parseHTML } from 'linkedom';
import Turndown from 'turndown';

const [url, maxPages, concurrency] = process.argv.slice(2);
const turndown = new Turndown();
log.setLevel(LogLevel.OFF);

await new CheerioCrawler({
  minConcurrency: Number(concurrency),
  maxConcurrency: Number(concurrency),
  maxRequestsPerCrawl: Number(maxPages),
  async requestHandler({ request, body, enqueueLinks }) {
    const article = new Readability(parseHTML(String(body)).document).parse();
    console.log(JSON.stringify({ url: request.url, markdown: turndown.turndown(article?.content ?? '') }));
    await enqueueLinks({ strategy: 'same-origin' });
  },
}).run([url]);
