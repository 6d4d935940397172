// How a real `gannet serve` answers while it is busy, and once its store is large.
// Usage: npm run bench -- server [RUNNING_JOBS] [STORED_PAGES] [PAGES_PER_STORED_JOB]
import { underLoad } from './server/load.js';
import { withLargeStore } from './server/reading.js';

const [jobs = 200, pages = 1_000_000, pagesPerJob = 100] = process.argv.slice(2).map(Number);

if (jobs > 0) await underLoad(jobs);
if (pages > 0) await withLargeStore(pages, pagesPerJob);
