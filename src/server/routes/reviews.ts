import { reviewsRequestSchema } from '../../reviews/schema.js';
import type { Api } from '../api.js';
import { MAX_UPLOAD_BODY_BYTES } from '../limits.js';
import { jobRoute } from '../submission.js';

export function reviewRoutes(api: Api): void {
  jobRoute(api, {
    type: 'reviews',
    summary: "Collect a business's reviews",
    description:
      'Give one of `url`, `urls` and `file`. Each has one result, with `business` and `reviews`. The reviews are kept under `/urt/v1`, and classified so that issues arise.',
    request: reviewsRequestSchema,
    bodyLimit: MAX_UPLOAD_BODY_BYTES,
  });
}
