import type { DeclineReason, IssueState } from './schema.js';

/** What a caller may ask for. Only time makes an issue stale. */
export const TRANSITIONS: Record<IssueState, IssueState[]> = {
  DETECTED: ['ACKNOWLEDGED', 'DECLINED'],
  ACKNOWLEDGED: ['IN_PROGRESS', 'DECLINED'],
  IN_PROGRESS: ['RESOLVED', 'DECLINED'],
  RESOLVED: ['VERIFIED', 'REOPENED'],
  VERIFIED: ['REOPENED'],
  DECLINED: [],
  REOPENED: ['IN_PROGRESS', 'DECLINED'],
  STALE: ['ACKNOWLEDGED', 'DECLINED'],
};

export const OPEN_STATES: IssueState[] = ['DETECTED', 'ACKNOWLEDGED', 'IN_PROGRESS', 'REOPENED'];
export const FIXED_STATES: IssueState[] = ['RESOLVED', 'VERIFIED'];

const REASON_NAMES: [DeclineReason, RegExp][] = [
  ['DEC-DUP', /^duplicate\b/i],
  ['DEC-OOS', /^out of scope\b/i],
  ['DEC-INS', /^insufficient\b/i],
  ['DEC-NAR', /^not (?:actionable|reproducible)\b/i],
  ['DEC-EXT', /^external\b/i],
  ['DEC-POL', /^policy\b/i],
  ['DEC-OLD', /^(?:stale|outdated)\b/i],
];

/** The reason whose code is in the notes, or else whose name they start with. */
export function declineReasonIn(notes = ''): DeclineReason | undefined {
  const coded = REASON_NAMES.find(([code]) => notes.toUpperCase().includes(code));
  return (coded ?? REASON_NAMES.find(([, name]) => name.test(notes.trim())))?.[0];
}
