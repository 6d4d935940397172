import type { HtmlDocument } from '../../../content/index.js';
import type { Harvest } from '../harvest.js';
import { idsIn, type PlaceIds, placeKeyOf } from './address.js';
import type { PlaceData } from './data.js';
import { headerOf } from './header.js';

/** Tells the harvest what the page says of its business. `addresses` are those that it was reached by, the last first. */
export function describePlace(
  harvest: Harvest,
  document: HtmlDocument,
  data: PlaceData | undefined,
  addresses: string[],
): void {
  const header = headerOf(document);
  const sources = [...(data ? [data.ids] : []), ...addresses.map(idsIn)];
  const idOf = (kind: keyof PlaceIds): string | undefined => sources.find((ids) => ids[kind])?.[kind];
  const ids = { featureId: idOf('featureId'), placeId: idOf('placeId'), cid: idOf('cid') };
  const key = placeKeyOf(ids) ?? `google_maps ${header.name} ${header.address}`;
  harvest.describe('google_maps', key, {
    ...header,
    placeId: ids.placeId ?? ids.featureId,
    url: addresses[0],
  });
  harvest.describe('google_maps', key, data?.facts ?? {});
}
