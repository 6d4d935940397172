import { GannetError } from '../../core/index.js';
import { asksForModel, type Model } from '../../model/index.js';
import type { Store } from '../../store/index.js';
import { Analytics } from '../analytics/analytics.js';
import { Businesses } from '../analytics/businesses.js';
import { Classifier } from '../classify/index.js';
import { Issues } from '../issues/issues.js';
import { sweepIssues } from '../issues/sweep.js';
import { Registry } from '../registry/registry.js';
import { RoutingTable } from '../routing/routing-table.js';
import { loadTaxonomy } from '../taxonomy/index.js';
import { Collections } from './collections.js';
import type { DeskContext } from './context.js';
import { Reviews } from './reviews.js';
import { Spans } from './spans.js';

type ModelSource = { get(): Promise<Model> };

/** What an operator has set. It is the same for every client. */
type Setup = Omit<DeskContext, 'store' | 'client' | 'actor'>;

/** One client's reviews, spans, issues and analytics, in the shapes of the URT API. */
export class ReviewDesk {
  readonly businesses: Businesses;
  readonly reviews: Reviews;
  readonly spans: Spans;
  readonly issues: Issues;
  readonly analytics: Analytics;
  readonly codes: Registry;
  readonly collections: Collections;
  /** Undefined where a model is badly set, so that nothing can be classified. */
  readonly classifierVersion: string | undefined;

  constructor(context: DeskContext) {
    this.businesses = new Businesses(context);
    this.reviews = new Reviews(context);
    this.spans = new Spans(context);
    this.issues = new Issues(context);
    this.analytics = new Analytics(context);
    this.codes = new Registry(context);
    this.collections = new Collections(context);
    this.classifierVersion = context.classifier.version;
  }
}

export type DeskServices = { store: Store; models: ModelSource };

/** An engine, which is known by its store, reads the operator's files once. */
const setups = new WeakMap<Store, Setup>();

async function setupOf({ store, models }: DeskServices): Promise<Setup> {
  const setup = setups.get(store) ?? (await loadSetup(models));
  setups.set(store, setup);
  return setup;
}

/** `actor` is who the history names for the changes that are made through it. */
export async function openDesk(services: DeskServices, client: string, actor = client): Promise<ReviewDesk> {
  return new ReviewDesk({ ...(await setupOf(services)), store: services.store, client, actor });
}

/** Sends the SLA notices that are due, of all clients, and ages their issues. Gives whether more may be due. */
export async function watchIssues(services: DeskServices): Promise<boolean> {
  return sweepIssues(services.store, (await setupOf(services)).routing);
}

async function loadSetup(models: ModelSource): Promise<Setup> {
  const [taxonomy, routing] = await Promise.all([loadTaxonomy(), RoutingTable.load()]);
  try {
    return { taxonomy, routing, classifier: new Classifier(taxonomy, await models.get()), usesModel: true };
  } catch (error) {
    if (GannetError.from(error).code !== 'model_unavailable') throw error;
    // A model that is badly set fails each classification, rather than pass the work to the offline classifier.
    const classifier = asksForModel() ? { classify: () => Promise.reject(error) } : new Classifier(taxonomy);
    return { taxonomy, routing, classifier, usesModel: false };
  }
}
