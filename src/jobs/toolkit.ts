// What an extension builds its job types from. It is slow to load, and so is not in index.ts.
export { Visitor } from './pages/visitor.js';
export { Account } from './types/account.js';
