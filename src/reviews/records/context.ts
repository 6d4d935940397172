import type { ReviewBook, Store } from '../../store/index.js';
import type { Classifier } from '../classify/index.js';
import type { RoutingTable } from '../routing/routing-table.js';
import type { Taxonomy } from '../taxonomy/index.js';

/** What the parts of one client's desk share. `actor` is who the history names for its changes. */
export type DeskContext = {
  store: Store;
  client: string;
  actor: string;
  taxonomy: Taxonomy;
  routing: RoutingTable;
  classifier: Pick<Classifier, 'classify'> & { version?: string };
  usesModel: boolean;
};

/** One transaction on a client's records. All that it changes bears the one time. */
export type Turn = { book: ReviewBook; routing: RoutingTable; now: number };
