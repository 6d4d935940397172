import { type Operation, setting } from '../core/index.js';
import { AddressGuard, isPrivateHost } from './guard.js';
import { Route } from './route.js';
import { endpointOf } from './url.js';

export type RoutingOptions = {
  /** Private hosts that may be reached. By default, `GANNET_ALLOW_HOSTS`. */
  allowHosts?: readonly string[];
  /** Whether whoever names URLs is a stranger, who may not reach private addresses by naming them. */
  guarded?: boolean;
};

/** Chooses the route for a piece of work, from the URL that its user gave. */
export class Routing {
  readonly #guarded: boolean;
  readonly #publicRoute: Route;
  readonly #openRoute = new Route(AddressGuard.open);

  constructor({ allowHosts, guarded = false }: RoutingOptions = {}) {
    const allowed =
      allowHosts ??
      setting('GANNET_ALLOW_HOSTS')
        ?.split(',')
        .filter((entry) => entry.trim());
    this.#guarded = guarded;
    this.#publicRoute = new Route(new AddressGuard(allowed));
  }

  /** Someone who names a private URL means to reach their own network. A public page must not lead there. */
  async routeFor(given: URL, operation: Operation): Promise<Route> {
    if (this.#guarded) return this.#publicRoute;
    operation.doing(`looking up ${given.hostname}`);
    return (await operation.race(isPrivateHost(endpointOf(given)))) ? this.#openRoute : this.#publicRoute;
  }
}
