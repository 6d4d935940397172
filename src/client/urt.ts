import type * as urt from '../reviews/schema.js';
import { type Cancellable, path, type Transport } from './transport.js';
import { UrtCalls, type UrtListing } from './urt-calls.js';

/** Stored reviews, their issues and analytics, under the URT API's own field names. */
export class UrtClient {
  readonly businesses: BusinessesClient;
  readonly reviews: ReviewsClient;
  readonly spans: SpansClient;
  readonly issues: IssuesClient;
  readonly analytics: AnalyticsClient;
  readonly codes: CodesClient;

  constructor(
    private readonly transport: Transport,
    client?: string,
  ) {
    const calls = new UrtCalls(transport, client);
    this.businesses = new BusinessesClient(calls);
    this.reviews = new ReviewsClient(calls);
    this.spans = new SpansClient(calls);
    this.issues = new IssuesClient(calls);
    this.analytics = new AnalyticsClient(calls);
    this.codes = new CodesClient(calls);
  }

  /** For an admin key: the same, for another client. `local` is the CLI and the library. */
  of(client: string | undefined): UrtClient {
    return new UrtClient(this.transport, client);
  }
}

class BusinessesClient {
  constructor(private readonly calls: UrtCalls) {}

  list(filter?: urt.BusinessFilter & Cancellable): UrtListing<urt.UrtBusiness> {
    return this.calls.list('/businesses', filter);
  }

  get(id: string, options?: Cancellable): Promise<urt.UrtBusiness> {
    return this.calls.get(path`/businesses/${id}`, options);
  }
}

class ReviewsClient {
  constructor(private readonly calls: UrtCalls) {}

  /** The latest written first. `include_spans` gives each its spans. */
  list(filter?: urt.ReviewFilter & Cancellable): UrtListing<urt.UrtReview> {
    return this.calls.list('/reviews', filter);
  }

  get(id: string, view?: urt.ReviewView & Cancellable): Promise<urt.UrtReview> {
    return this.calls.get(path`/reviews/${id}`, view);
  }

  create(review: urt.ReviewCreate, options?: Cancellable): Promise<urt.UrtReview> {
    return this.calls.send('POST', '/reviews', review, options);
  }

  update(id: string, changes: urt.ReviewUpdate, options?: Cancellable): Promise<urt.UrtReview> {
    return this.calls.send('PATCH', path`/reviews/${id}`, changes, options);
  }

  delete(id: string, options?: Cancellable): Promise<void> {
    return this.calls.delete(path`/reviews/${id}`, options);
  }

  classify(
    id: string,
    request: urt.ClassifyRequest = { profile: 'standard' },
    options?: Cancellable,
  ): Promise<urt.ClassifyResult> {
    return this.calls.send('POST', path`/reviews/${id}/classify`, request, options);
  }
}

class SpansClient {
  constructor(private readonly calls: UrtCalls) {}

  list(filter?: urt.SpanFilter & Cancellable): UrtListing<urt.Span> {
    return this.calls.list('/spans', filter);
  }

  get(id: string, options?: Cancellable): Promise<urt.Span> {
    return this.calls.get(path`/spans/${id}`, options);
  }

  create(span: urt.SpanCreate, options?: Cancellable): Promise<urt.Span> {
    return this.calls.send('POST', '/spans', span, options);
  }

  createMany(batch: urt.SpanBatch, options?: Cancellable): Promise<urt.BatchResult> {
    return this.calls.send('POST', '/spans/batch', batch, options);
  }

  /** Any update, also an empty one, confirms a span that is pending review. */
  update(id: string, changes: urt.SpanUpdate, options?: Cancellable): Promise<urt.Span> {
    return this.calls.send('PATCH', path`/spans/${id}`, changes, options);
  }

  delete(id: string, options?: Cancellable): Promise<void> {
    return this.calls.delete(path`/spans/${id}`, options);
  }
}

class IssuesClient {
  constructor(private readonly calls: UrtCalls) {}

  /** Each has its `allowed_transitions` and its SLA's clocks. */
  list(filter?: urt.IssueFilter & Cancellable): UrtListing<urt.Issue> {
    return this.calls.list('/issues', filter);
  }

  get(id: string, view?: urt.IssueView & Cancellable): Promise<urt.Issue> {
    return this.calls.get(path`/issues/${id}`, view);
  }

  spans(id: string, filter?: urt.IssueSpansFilter & Cancellable): Promise<urt.IssueSpans> {
    return this.calls.get(path`/issues/${id}/spans`, filter);
  }

  create(issue: urt.IssueCreate, options?: Cancellable): Promise<urt.Issue> {
    return this.calls.send('POST', '/issues', issue, options);
  }

  update(id: string, changes: urt.IssueUpdate, options?: Cancellable): Promise<urt.Issue> {
    return this.calls.send('PATCH', path`/issues/${id}`, changes, options);
  }

  /** Rejects with `conflict` unless the state is among the issue's `allowed_transitions`. */
  transition(id: string, transition: urt.IssueTransition, options?: Cancellable): Promise<urt.Issue> {
    return this.calls.send('POST', path`/issues/${id}/transition`, transition, options);
  }

  link(id: string, link: urt.IssueLink, options?: Cancellable): Promise<urt.Issue> {
    return this.calls.send('POST', path`/issues/${id}/spans`, link, options);
  }
}

class AnalyticsClient {
  constructor(private readonly calls: UrtCalls) {}

  /** The rating distribution, sentiment, topics and timeline of one business, or of all. */
  overview(filter?: urt.OverviewFilter & Cancellable): Promise<urt.ReviewOverview> {
    return this.calls.get('/analytics/overview', filter);
  }

  summary(filter?: urt.SummaryFilter & Cancellable): Promise<urt.AnalyticsSummary> {
    return this.calls.get('/analytics/summary', filter);
  }

  trends(filter?: urt.TrendsFilter & Cancellable): Promise<urt.Trends> {
    return this.calls.get('/analytics/trends', filter);
  }
}

class CodesClient {
  constructor(private readonly calls: UrtCalls) {}

  list(filter?: urt.CodesFilter & Cancellable): Promise<urt.CodeRegistry> {
    return this.calls.get('/codes', filter);
  }

  domain(code: string, options?: Cancellable): Promise<urt.Domain> {
    return this.calls.get(path`/codes/domains/${code}`, options);
  }

  category(code: string, options?: Cancellable): Promise<urt.Category> {
    return this.calls.get(path`/codes/categories/${code}`, options);
  }

  subcode(code: string, options?: Cancellable): Promise<urt.Subcode> {
    return this.calls.get(path`/codes/subcodes/${code}`, options);
  }

  async causes(filter?: urt.CausesFilter & Cancellable): Promise<urt.CausalCode[]> {
    return (await this.calls.get<{ causal_codes: urt.CausalCode[] }>('/codes/causal', filter)).causal_codes;
  }

  validate(request: urt.CodeValidationRequest, options?: Cancellable): Promise<urt.CodeValidationResult> {
    return this.calls.send('POST', '/codes/validate', request, options);
  }

  route(request: urt.RoutingRequest, options?: Cancellable): Promise<urt.Routing> {
    return this.calls.send('POST', '/routing/resolve', request, options);
  }

  async formatUsn(span: urt.Notated, options?: Cancellable): Promise<string> {
    return (await this.calls.send<{ usn: string }>('POST', '/usn/format', span, options)).usn;
  }

  parseUsn(usn: string, options?: Cancellable): Promise<urt.Usn> {
    return this.calls.send('POST', '/usn/parse', { usn }, options);
  }
}
