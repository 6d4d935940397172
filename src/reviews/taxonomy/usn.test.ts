import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatUsn, parseUsn } from './index.js';

const SUBCODE = '[OPJEAVR][1-4]\\.[0-9]{2}';
const DETAIL = `${SUBCODE}(\\+${SUBCODE}){0,2}:[+\\-0±][123]:[1-3][1-3]T[CRHF]\\.E[SIC]\\.[NBWS]`;
const CAUSE = '(CD|MG|SY)\\.[STEOFRPCSHX]';

describe('USN strings', () => {
  it.each([
    '^URT:L:[OPJEAVR]:[+\\-0±][123]$',
    '^URT:C:[OPJEAVR][1-4]:[+\\-0±][123]$',
    `^URT:S:${DETAIL}$`,
    `^URT:F:${DETAIL}(:${CAUSE}(,${CAUSE})*)?$`,
  ])('writes back every string of the grammar %s', (grammar) => {
    const roundTrip = (text) => formatUsn(parseUsn(text)) === text;
    fc.assert(fc.property(fc.stringMatching(new RegExp(grammar)), roundTrip), { seed: 1 });
  });

  it('reads each field', () => {
    expect(parseUsn(' URT:F:J1.01+A1.04:±3:23TR.EI.S:CD.O,MG.O\n')).toEqual({
      profile: 'full',
      primary_code: 'J1.01',
      secondary_codes: ['A1.04'],
      valence: 'V+-',
      intensity: 'I3',
      specificity: 'S2',
      actionability: 'A3',
      temporal: 'TR',
      evidence: 'EI',
      comparative: 'CR-S',
      causal_codes: ['CD-O', 'MG-O'],
      causal_chain: { condition_code: 'CD-O', management_code: 'MG-O' },
    });
  });

  it.each([
    ['lite', 'URT:L:J:-2'],
    ['core', 'URT:C:J1:-2'],
    ['standard', 'URT:S:J1.02+A1.04:-2:22TC.ES.N'],
    ['full', 'URT:F:J1.02+A1.04:-2:22TC.ES.N:CD.O,SY.R'],
  ])('writes what the %s profile holds of a span', (profile, text) => {
    const codes = { primary_code: 'J1.02', secondary_codes: ['A1.04'] };
    const causal_chain = { condition_code: 'CD-O', systemic_code: 'SY-R' };
    expect(formatUsn({ profile, ...codes, valence: 'V-', intensity: 'I2', causal_chain })).toBe(text);
  });

  it('shows the right form for a string or a span that does not fit', () => {
    expect(() => parseUsn('URT:C:J1.02:-2')).toThrow('core profile looks like URT:C:J1:-3');
    expect(() => parseUsn('V-:I2:J1.01')).toThrow('Start it with URT:L:');
    const span = { profile: 'standard', primary_code: 'J1', valence: 'V-', intensity: 'I2' };
    expect(() => formatUsn(span)).toThrow('standard profile looks like');
  });
});
