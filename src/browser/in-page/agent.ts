// The files of this folder run inside the page. Each exports one function that is sent there as
// text, so it may use nothing from outside its own body but its arguments and types.
import { watchCalls } from './calls.js';
import { watchChanges } from './changes.js';
import { consentHandler } from './consent.js';
import { appraiser } from './looks.js';
import { rowCollector } from './rows.js';
import { type Scroll, scroller } from './scroll.js';
import { type Serialize, serializer } from './serialize.js';
import { type Settle, settler } from './settle.js';
import { watchTimers } from './timers.js';
import { composedTree } from './tree.js';

type Agent = {
  settle: Settle;
  serialize: Serialize;
  scroll: Scroll;
  /** One element as a snapshot would have it. */
  htmlOf(element: Element): string;
  isConsentDialog(element: Element): boolean;
  park(): void;
};

declare global {
  interface Window {
    __gannet: Agent;
  }
}

const PARTS = {
  appraiser,
  composedTree,
  consentHandler,
  rowCollector,
  scroller,
  serializer,
  settler,
  watchCalls,
  watchChanges,
  watchTimers,
};

function install(parts: typeof PARTS): void {
  if (Object.hasOwn(window, '__gannet')) return;
  const tree = parts.composedTree();
  const changes = parts.watchChanges();
  const timers = parts.watchTimers(changes);
  const calls = parts.watchCalls(changes, timers);
  const looks = parts.appraiser(tree);
  const settle = parts.settler({ changes, timers, calls, looks });
  const { hideDialogs: hideConsent, isDialog: isConsentDialog } = parts.consentHandler(tree);
  const { serialize, htmlOf, lists } = parts.serializer(tree, hideConsent);
  const collectRows = parts.rowCollector(tree, looks, htmlOf, lists);
  const scroll = parts.scroller({ tree, timers, changes, settle, hideConsent, collectRows });
  const park = (): void => {
    timers.stopAll();
    window.navigation?.addEventListener('navigate', (event) => event.preventDefault());
    window.stop();
  };
  Object.defineProperty(window, '__gannet', {
    value: { settle, serialize, scroll, htmlOf, isConsentDialog, park } satisfies Agent,
  });
}

const sources = Object.entries(PARTS).map(([name, part]) => `${name}: ${part}`);

/** Pages often declare their own `URL`, `Comment` or `Map`, so ours are taken before they can. */
const BUILT_INS =
  'Array, Comment, Element, Error, Event, Map, Promise, Reflect, Request, Set, Text, URL, WeakMap, getComputedStyle, performance';

/** Runs in every document before its own scripts. `__name` is a helper that esbuild puts in functions. */
export const AGENT_SCRIPT = `{
  const { ${BUILT_INS} } = window;
  const __name = (value) => value;
  (${install})({ ${sources.join(',\n')} });
}`;
