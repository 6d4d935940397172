import { parseInput } from '../../core/index.js';
import type { BusinessRow } from '../../store/index.js';
import { OPEN_STATES } from '../issues/states.js';
import type { DeskContext } from '../records/context.js';
import { found } from '../records/faults.js';
import { definedOf, type Paginated } from '../records/fields.js';
import { BY_NAME, pageOf } from '../records/paging.js';
import type { Business } from '../sources/schema.js';
import { sumReviews } from './counters.js';
import { type BusinessFilter, businessFilterSchema, type UrtBusiness } from './schema.js';
import { standingOf } from './standing.js';

const SORTED_CHARACTERS = 100;

type Facts = Partial<Pick<UrtBusiness, 'name' | 'listing'>>;

/** A business is there once it has been collected, or a review has named it. */
export class Businesses {
  constructor(private readonly context: DeskContext) {}

  /** By name. */
  async list(filter: BusinessFilter = {}): Promise<Paginated<UrtBusiness>> {
    const lists = this.context.store.reviews.lists(this.context.client);
    const { data, pagination } = await pageOf(
      parseInput(businessFilterSchema, filter, 'filter'),
      BY_NAME,
      (slice) => lists.businesses(slice),
      () => lists.countBusinesses(),
    );
    return { data: data.map(await this.#describerOf(data)), pagination };
  }

  async get(id: string): Promise<UrtBusiness> {
    const shelf = this.context.store.reviews.shelf(this.context.client);
    const row = await found('business', id, (key) => shelf.business(key));
    return (await this.#describerOf([row]))(row);
  }

  async #describerOf(rows: BusinessRow[]): Promise<(row: BusinessRow) => UrtBusiness> {
    const figures = this.context.store.reviews.figures(this.context.client);
    const ids = rows.map(({ id }) => id);
    const [reviews, open] = await Promise.all([
      figures.reviewsByBusiness(ids),
      figures.issuesByBusiness(ids, OPEN_STATES),
    ]);
    return ({ id, record }) => {
      const { name = id, listing }: Facts = JSON.parse(record);
      const isItsOwn = ({ business_id }: { business_id: string }): boolean => business_id === id;
      const standing = standingOf(sumReviews(reviews.filter(isItsOwn)), open.find(isItsOwn)?.issues ?? 0);
      return { business_id: id, name, listing, ...standing };
    };
  }
}

export function businessRowOf(id: string, facts: Facts = {}): BusinessRow {
  const name = (facts.name ?? id).toLowerCase().replaceAll('\0', '').slice(0, SORTED_CHARACTERS);
  return { id, name, record: JSON.stringify(facts) };
}

/** What a collection did not find stays as it was known. */
export function collectedRowOf(business: Business, earlier: BusinessRow | undefined): BusinessRow {
  const known: Facts = earlier ? JSON.parse(earlier.record) : {};
  const listing = definedOf({
    url: business.url ?? undefined,
    place_id: business.placeId ?? undefined,
    address: business.address ?? undefined,
    category: business.category ?? undefined,
    phone: business.phone ?? undefined,
    website: business.website ?? undefined,
    total_reviews: business.totalReviews ?? undefined,
    rating: business.rating ?? undefined,
    rating_distribution: business.ratingDistribution ?? undefined,
    scraped_at: business.scrapedAt,
  });
  return businessRowOf(business.businessId, {
    name: business.name ?? known.name,
    listing: { ...known.listing, ...listing },
  });
}

/** Whether the business was last collected from this same address, or from a file as it is now. */
export function wasCollected({ url }: Business, earlier: BusinessRow | undefined): boolean {
  const { listing }: Facts = earlier ? JSON.parse(earlier.record) : {};
  return listing !== undefined && listing.url === (url ?? undefined);
}
