import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, describe, expect, it, vi } from 'vitest';
import codes from './codes.json' with { type: 'json' };
import { loadTaxonomy, validateCodes } from './index.js';

const taxonomy = await loadTaxonomy();
const folder = mkdtempSync(join(tmpdir(), 'gannet-codes-'));
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => vi.unstubAllEnvs());

function saved(content) {
  const file = join(folder, 'codes.json');
  writeFileSync(file, Buffer.isBuffer(content) ? content : JSON.stringify(content));
  return file;
}

describe("Gannet's own list", () => {
  it('has 7 domains, 28 categories, 140 subcodes and 16 causal codes', () => {
    const { domains, subcodes, causalCodes } = taxonomy;
    expect(domains.map(({ name }) => name).join()).toBe(
      'Offering,People,Journey,Environment,Access,Value,Relationship',
    );
    expect(domains.flatMap(({ categories }) => categories)).toHaveLength(28);
    expect(new Set(subcodes.map(({ name }) => name)).size).toBe(140);
    expect(causalCodes.filter(({ example }) => example)).toHaveLength(16);
  });

  it('keeps the meanings that the contract shows', () => {
    expect(['J1', 'J1.02', 'J4.03', 'E4.01'].map((code) => taxonomy.nameOf(code))).toEqual([
      'Timing',
      'Service Speed',
      'Resolution Speed',
      'Physical Safety',
    ]);
    expect(taxonomy.subcode('J1.02')).toMatchObject({ category_code: 'J1', dont_confuse_with: 'J4.03' });
    expect(taxonomy.subcode('J1.02')).not.toHaveProperty('cues');
    expect(taxonomy.causal('CD-O')).toMatchObject({ name: 'Operational', layer: 'conditions' });
    expect(['MG-O', 'MG-P', 'SY-R'].map((code) => taxonomy.causal(code)?.layer_prefix).join('')).toBe(
      'MG-MG-SY-',
    );
  });
});

describe("an operator's list", () => {
  it('is read from the file that the setting names, as Windows saves it', async () => {
    const text = `\uFEFF// Ours\r\n${JSON.stringify({ ...codes, version: 2 }).replace('"O1.01"', '" o1.01"')}`;
    vi.stubEnv('GANNET_REVIEW_CODES', saved(Buffer.from(text, 'utf16le')));
    const ours = await loadTaxonomy();
    expect(ours.version).toBe('2');
    expect(ours.domains).toEqual(taxonomy.domains);
  });

  it('may be what the API serves', async () => {
    const served = { version: '1', domains: taxonomy.domains, causal_codes: taxonomy.causalCodes };
    expect((await loadTaxonomy(saved(served))).causalCodes).toEqual(taxonomy.causalCodes);
  });

  it.each([
    ['"subcode":"O1.02"', '"subcode":"O1.01"', 'subcodes[1]: O1.01 is listed twice'],
    ['"subcode":"O1.02"', '"subcode":"P1.09"', 'P1.09 is listed under O1'],
    ['"subcode":"O1.02"', '"subcode":"O1.2"', 'a subcode looks like J1.02'],
    ['"dont_confuse_with":"J4.03"', '"dont_confuse_with":"J4.99"', 'J4.99 is not in the list'],
    ['"general_code":"R4.01"', '"general_code":"R4"', 'R4 is not a subcode'],
    ['"CD-S"', '"CD-Z"', 'a letter that USN strings allow'],
    ['"complaints"', '"complaint"', 'Did you mean "complaints"?'],
    ['work perfectly', 'work *', 'a cue needs a word at each end'],
  ])('is refused when %s becomes %s', async (from, to, message) => {
    const file = saved(Buffer.from(JSON.stringify(codes).replace(from, to)));
    await expect(loadTaxonomy(file)).rejects.toThrow(message);
  });
});

describe('validating codes', () => {
  const findings = (list) => list.map(({ code, field }) => `${code} ${field}`);

  it("answers the contract's examples", () => {
    const request = { primary_code: 'J1.02', secondary_codes: ['A1.04'], profile: 'standard' };
    expect(validateCodes(taxonomy, request)).toEqual({
      valid: true,
      errors: [],
      warnings: [],
      normalized: { primary_code: 'J1.02', primary_tier: 3, secondary_codes: ['A1.04'] },
    });
    expect(validateCodes(taxonomy, { primary_code: 'X9.99' })).toEqual({
      valid: false,
      errors: [{ code: 'INVALID_CODE', field: 'primary_code', message: 'Code X9.99 does not exist' }],
      warnings: [],
    });
  });

  it('normalises case, tier and repeats, and says so', () => {
    const request = { primary_code: ' j1.02 ', secondary_codes: ['J1', 'a1'], profile: 'core' };
    const { normalized, warnings } = validateCodes(taxonomy, request);
    expect(normalized).toEqual({ primary_code: 'J1', primary_tier: 2, secondary_codes: ['A1'] });
    expect(findings(warnings)).toEqual(['CODE_ROLLED_UP primary_code', 'DUPLICATE_CODE secondary_codes[0]']);
  });

  it('warns of a pair that is easily confused', () => {
    const { warnings } = validateCodes(taxonomy, { primary_code: 'J1.02', secondary_codes: ['J4.03'] });
    expect(findings(warnings)).toEqual(['EASILY_CONFUSED secondary_codes[0]']);
  });

  it.each([
    [{ primary_code: 'J1', profile: 'standard' }, 'TIER_MISMATCH primary_code'],
    [{ secondary_codes: ['J1.99'] }, 'INVALID_CODE secondary_codes[0]'],
    [{ secondary_codes: ['O1.01', 'O1.02', 'O1.03'] }, 'TOO_MANY_SECONDARY_CODES secondary_codes'],
    [
      { profile: 'standard', causal_chain: { condition_code: 'CD-O' } },
      'CAUSAL_CHAIN_NOT_ALLOWED causal_chain',
    ],
    [{ causal_chain: { systemic_code: 'MG-P' } }, 'INVALID_CAUSAL_CODE causal_chain.systemic_code'],
  ])('refuses %j', (request, finding) => {
    const result = validateCodes(taxonomy, { primary_code: 'J1.02', ...request });
    expect(findings(result.errors)).toEqual([finding]);
    expect(result).not.toHaveProperty('normalized');
  });
});
