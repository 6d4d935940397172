export { printPdf, takeScreenshot } from './capture.js';
export { type BrowserReport, checkBrowser } from './doctor.js';
export { windowObstacle } from './launch/locate.js';
export { BrowserPool, type PoolStats } from './pool.js';
export { type RenderRequest, renderPage } from './render.js';
export { isNavigatedAway } from './settle.js';
export type { Tab } from './tab.js';
export type { TabRequest } from './tab-request.js';
