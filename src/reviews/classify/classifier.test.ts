import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Operation } from '../../core/index.js';
import { loadTaxonomy, parseUsn, validateCodes } from '../taxonomy/index.js';
import { classifiedSpanSchema } from '../taxonomy/schema.js';
import { Classifier } from './index.js';

const taxonomy = await loadTaxonomy();
const classify = (text, options = {}, list = taxonomy) =>
  Operation.run({}, (operation) => new Classifier(list).classify(text, options, operation));
const REVIEW = 'Great food but the service was slow.';

describe('classifying a review offline', () => {
  it("gives the contract's example, confidently", async () => {
    expect(await classify(REVIEW)).toMatchObject({
      status: 'completed',
      warnings: [],
      spans: [
        { span_text: 'Great food', primary_code: 'O2.01', valence: 'V+', intensity: 'I2', span_order: 1 },
        { char_start: 15, char_end: 35, usn: 'URT:S:J1.02:-2:22TC.ES.N', annotation_source: 'rule' },
      ],
    });
  });

  it.each([
    ['lite', ['URT:L:O:+2', 'URT:L:J:-2']],
    ['core', ['URT:C:O2:+2', 'URT:C:J1:-2']],
  ])('keeps to what the %s profile holds', async (profile, usns) => {
    const { spans } = await classify(REVIEW, { profile });
    expect(spans.map(({ usn }) => usn)).toEqual(usns);
    expect(spans[0]).not.toHaveProperty('specificity');
  });

  it('gives causes in the full profile only, and only when asked', async () => {
    const text = 'Service was slow because they were short-staffed after budget cuts.';
    const [span] = (await classify(text, { profile: 'full', includeCausal: true })).spans;
    expect(span.causal_chain).toMatchObject({ condition_code: 'CD-O', systemic_code: 'SY-R' });
    expect((await classify(text, { profile: 'full' })).spans[0]).not.toHaveProperty('causal_chain');
    expect((await classify(text, { includeCausal: true })).warnings[0].code).toBe(
      'causal_needs_full_profile',
    );
  });

  it('makes one mixed span of a review that is not to be split', async () => {
    const { spans } = await classify(` ${REVIEW}\n`, { splitSpans: false });
    expect(spans).toMatchObject([
      { span_text: REVIEW, primary_code: 'J1.02', secondary_codes: ['O2.01'], valence: 'V+-' },
    ]);
  });

  it.each([
    [REVIEW, 0.99, 'pending_review'],
    ['We came on a Tuesday.', 0.7, 'pending_review'],
    ['Great food but then my uncle started on about his boat.', 0.7, 'partial'],
    ['?!', 0.7, 'pending_review'],
    [' \n', 0.7, 'completed'],
  ])('leaves %j at a threshold of %d %s', async (text, confidenceThreshold, status) => {
    expect((await classify(text, { confidenceThreshold })).status).toBe(status);
  });

  it.each([
    ['La comida estaba muy buena pero el servicio fue lento.', 'Spanish'],
    ['Service excellent, mais les plats sont trop chers.', 'French'],
    ['Das Essen war gut, aber die Bedienung war langsam.', 'German'],
    ['Jedzenie było pyszne, obsługa bardzo miła.', 'another language'],
    ['料理は美味しかったです。', 'another language'],
  ])('says that %j is in %s', async (text, language) => {
    const warning = { code: 'unsupported_language', message: expect.stringContaining(language) };
    expect(await classify(text)).toEqual({ status: 'pending_review', spans: [], warnings: [warning] });
  });

  it('reads what is English, whatever the review is said to be in', async () => {
    expect((await classify(REVIEW, { language: 'de' })).status).toBe('completed');
    expect((await classify('Prima!', { language: 'de' })).warnings[0].code).toBe('unsupported_language');
    const both = await classify('The pizza was great. Der Kellner war leider sehr langsam.');
    expect(both).toMatchObject({
      status: 'partial',
      spans: [{ valence: 'V+' }],
      warnings: [{ code: 'unsupported_language' }],
    });
  });

  it.each(['Great food. ', 'not very slow ', 'a'])(
    'reads the start of an endless %j, and says so',
    async (part) => {
      const { status, spans, warnings } = await classify(part.repeat(30_000));
      expect(status).not.toBe('completed');
      expect(spans.length).toBeLessThanOrEqual(100);
      expect(warnings.at(-1).code).toBe('review_truncated');
    },
  );

  it('gives valid spans at exact offsets, in order, for any text', async () => {
    const word = fc.constantFrom(
      ...`${REVIEW} didn't İ 👩‍👩‍👧 👍🏽 , \r\n "rude" and too 45 minutes waited ( constructor`.split(' '),
    );
    const text = fc.array(fc.oneof(word, word, word, fc.string({ unit: 'binary', maxLength: 3 })), {
      size: 'medium',
    });
    const property = fc.asyncProperty(
      text,
      fc.constantFrom('lite', 'core', 'standard', 'full'),
      async (words, profile) => {
        const review = words.join(' ');
        let end = 0;
        for (const span of (await classify(review, { profile })).spans) {
          classifiedSpanSchema.parse(span);
          expect(review.slice(span.char_start, span.char_end)).toBe(span.span_text);
          expect(span.char_start).toBeGreaterThanOrEqual(end);
          expect(validateCodes(taxonomy, span).errors).toEqual([]);
          expect(span).toMatchObject(parseUsn(span.usn));
          end = span.char_end;
        }
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });

  it("takes its cues from an operator's list, or else the names of its codes", async () => {
    const about = { definition: 'x', positive_example: 'x', negative_example: 'x' };
    const subcodes = [
      {
        subcode: 'E1.07',
        name: 'Moorings',
        ...about,
        cues: { topics: ['pontoon'], complaints: 'silted up' },
      },
      { subcode: 'E1.08', name: 'Slipway', ...about },
    ];
    const categories = [{ category_code: 'E1', name: 'Harbour', definition: 'x', subcodes }];
    const domain = {
      domain_code: 'E',
      name: 'Marina',
      description: 'x',
      core_question: 'x',
      default_owner: 'x',
    };
    const folder = mkdtempSync(join(tmpdir(), 'gannet-codes-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    writeFileSync(
      join(folder, 'codes.json'),
      JSON.stringify({ version: '1', domains: [{ ...domain, categories }] }),
    );
    const list = await loadTaxonomy(join(folder, 'codes.json'));
    const { spans } = await classify(
      'The berth has silted up. The slipway is great. The food was awful.',
      {},
      list,
    );
    expect(spans.map((span) => [span.primary_code, span.valence, span.confidence_score >= 0.7])).toEqual([
      ['E1.07', 'V-', true],
      ['E1.08', 'V+', true],
      ['E1.07', 'V-', false],
    ]);
  });
});
