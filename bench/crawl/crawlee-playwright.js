// Crawls one script-built origin to Markdown with Crawlee, which is told what to wait for, and prints JSON Lines.
import { LogLevel, log, PlaywrightCrawler } from '@crawlee/playwright';
import { chromium } from 'playwright-core';
import Turndown from 'turndown';

const [url, maxPages, concurrency, executablePath] = process.argv.slice(2);
const turndown = new Turndown();
log.setLevel(LogLevel.OFF);

await new PlaywrightCrawler({
  minConcurrency: Number(concurrency),
  maxConcurrency: Number(concurrency),
  maxRequestsPerCrawl: Number(maxPages),
  launchContext: {
    launcher: chromium,
    launchOptions: { executablePath, args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'] },
  },
  async requestHandler({ request, page, enqueueLinks }) {
    const html = await page.locator('article').innerHTML();
    console.log(JSON.stringify({ url: request.url, markdown: turndown.turndown(html) }));
    await enqueueLinks({ strategy: 'same-origin' });
  },
}).run([url]);
