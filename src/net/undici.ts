// undici's main entry also loads fetch, WebSocket, caches and mocks, which take a tenth of a second
// that every command would pay. These are the three parts that the client uses.
import type { Agent, buildConnector, Dispatcher } from 'undici';
import { lazy, library } from '../core/index.js';

export const undici = lazy(() => ({
  Agent: library<typeof Agent>('undici/lib/dispatcher/agent.js')(),
  buildConnector: library<typeof buildConnector>('undici/lib/core/connect.js')(),
  request: library<
    (this: Dispatcher, options: Dispatcher.RequestOptions) => Promise<Dispatcher.ResponseData>
  >('undici/lib/api/api-request.js')(),
}));
