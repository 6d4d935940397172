export { checkControl, findControl } from './check.js';
export { type ClickOptions, clickControl } from './click.js';
export { fillControl } from './fill.js';
export { type SelectBy, selectControl } from './select.js';
