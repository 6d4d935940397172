import { invalidInput } from '../core/index.js';
import type { Extension } from '../jobs/index.js';
import type { ReviewsOptions } from './sources/schema.js';

type BuiltIn = Extension['scrapers'][string];

function collecting(description: string, source?: ReviewsOptions['source']): BuiltIn {
  return {
    description,
    work(request): ReturnType<BuiltIn['work']> {
      if (source && (request.source ?? source) !== source)
        throw invalidInput('run', [
          { path: 'source', message: 'the scraper decides the source. Leave it out.' },
        ]);
      return { type: 'reviews', request: { ...request, ...(source && { source }) } };
    },
  };
}

/** What reviews add to the engine. Every job loads this, so it loads nothing more until it is used. */
export const extension: Extension = {
  jobTypes: { reviews: () => import('./collection/job.js') },
  scrapers: {
    reviews: collecting("A business's reviews, from Google Maps or from any page that marks them up."),
    'google-reviews': collecting("A Google Maps listing's reviews, newest first.", 'google_maps'),
    'schema-reviews': collecting(
      'The schema.org reviews of a page and those after it, as on Trustpilot.',
      'page',
    ),
  },
};
