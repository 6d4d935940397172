import type { Budget } from '../../model/schema.js';
import type { ScrapeSettings } from '../../scrape/schema.js';

/** The settings of a job that bear on its use of the model. */
export type ModelJobSettings = Pick<
  ScrapeSettings,
  'extract' | 'includeTags' | 'excludeTags' | 'timeoutMs'
> & {
  budget?: Budget;
  learn?: boolean;
  keepPrompt?: string;
};
