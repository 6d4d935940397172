export { checkControl, type FoundControl, findControl } from './check.js';
export { clickControl } from './click.js';
export { fillControl, inspect } from './fill.js';
export { lastMoment } from './read-back.js';
export { offerOf, type SelectBy, selectControl } from './select.js';
