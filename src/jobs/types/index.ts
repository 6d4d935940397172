import { batch } from './batch.js';
import { crawl } from './crawl.js';
import { flow } from './flow.js';
import { map } from './map.js';

export const JOB_TYPES = [batch, crawl, flow, map];
