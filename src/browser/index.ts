export { printPdf, takeScreenshot } from './capture.js';
export { type BrowserReport, checkBrowser } from './doctor.js';
export { navigationError } from './navigation-error.js';
export { BrowserPool, type PoolStats } from './pool.js';
export { type Rendered, type RenderRequest, renderPage } from './render.js';
export { recordResponses } from './responses.js';
export { isNavigatedAway } from './settle.js';
export type { Snapshot, Tab } from './tab.js';
export type { TabRequest } from './tab-request.js';
