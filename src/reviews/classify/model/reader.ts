import { GannetError, type Operation, type Warning } from '../../../core/index.js';
import { estimateTokens, Meter, type Model } from '../../../model/index.js';
import type { Usage } from '../../../model/schema.js';
import { chainOf, type Taxonomy } from '../../taxonomy/index.js';
import { MAX_REFERENCE_CHARACTERS } from '../../taxonomy/schema.js';
import type { Dimensions, Finding, Reading } from '../finding.js';
import { MAX_SPANS } from '../limits.js';
import { placeNamed } from '../offline/references.js';
import { tokensOf } from '../offline/tokens.js';
import { answerSchema, instructionsOf, type Point } from './question.js';
import { Quotes } from './quotes.js';

type Context = { taxonomy: Taxonomy; model: Model; operation: Operation; meter?: Meter; withCauses: boolean };

/** `faults` tell of the points that were dropped, and `slips` of the lesser codes that were. */
type Checked = { findings: Finding[]; faults: string[]; slips: string[] };

const MAX_QUOTED = 60;

/** Asks the model, and believes nothing that the text and the code list do not bear out. */
export async function readWithModel(text: string, context: Context): Promise<Reading & { usage: Usage }> {
  const { taxonomy, model, operation, withCauses } = context;
  const meter = context.meter?.part() ?? new Meter();
  const question = { instructions: instructionsOf(taxonomy, withCauses), schema: answerSchema };
  if (estimateTokens(text) > model.roomFor(question)) {
    const message =
      "The review and the code list do not fit the model's context. Raise GANNET_LLM_CONTEXT_TOKENS.";
    throw new GannetError('too_large', message, { details: { side: 'input' } });
  }
  const quotes = new Quotes(text);
  let answers = 0;
  // The first faults are sent back for repair. After that, what is sound is kept.
  const check = ({ spans }: { spans: Point[] }): string[] =>
    answers++ === 0 ? checked(spans, quotes, taxonomy).faults : [];
  const { spans } = await model.ask({ ...question, input: text, check }, { operation, meter });

  const { findings, faults, slips } = checked(spans, quotes, taxonomy);
  const warnings: Warning[] = [
    ...faults.map((fault) => ({
      code: 'span_dropped',
      message: `A span from the model was dropped: ${fault}.`,
    })),
    ...slips.map((code) => ({
      code: 'code_dropped',
      message: `The model gave ${code}, which is not in the list.`,
    })),
  ];
  return { findings, warnings, isIncomplete: faults.length > 0, usage: meter.usage };
}

function checked(points: Point[], quotes: Quotes, taxonomy: Taxonomy): Checked {
  const result: Checked = { findings: [], faults: [], slips: [] };
  const known = (codes: string[] | null | undefined, exists: (code: string) => unknown): string[] => {
    const given = (codes ?? []).map((code) => code.trim().toUpperCase());
    result.slips.push(...given.filter((code) => !exists(code)).map(quoted));
    return given.filter(exists);
  };
  for (const point of points.slice(0, MAX_SPANS + 1)) {
    const primary = point.primary_code.trim().toUpperCase();
    const place = quotes.locate(point.quote, result.findings);
    if (!taxonomy.subcode(primary)) result.faults.push(`${quoted(primary)} is not a subcode of the list`);
    else if (!place)
      result.faults.push(`${quoted(point.quote)} is not in the review, or overlaps another span`);
    else {
      const causes = known(point.causal_codes, (code) => taxonomy.causal(code));
      result.findings.push({
        ...place,
        ...dimensionsOf(point),
        confidence: point.confidence,
        codes: [primary, ...known(point.secondary_codes, (code) => taxonomy.subcode(code))],
        entity_reference: entityOf(point.entity, primary, quotes),
        location_reference: locationOf(point.location, quotes),
        causal_chain: causes.length > 0 ? chainOf(causes) : undefined,
      });
    }
  }
  result.findings.sort((a, b) => a.start - b.start);
  return result;
}

function dimensionsOf(point: Point): Dimensions {
  return {
    valence: point.valence,
    intensity: point.intensity,
    specificity: point.specificity ?? 'S2',
    actionability: point.actionability ?? 'A2',
    temporal: point.temporal ?? 'TC',
    evidence: point.evidence ?? 'ES',
    comparative: point.comparative ?? 'CR-N',
  };
}

/** A person's name is capitalised and anything else is not, as the offline reader has them. */
function entityOf(given: Point['entity'], code: string, quotes: Quotes): string | undefined {
  const name = referenceOf(given, quotes);
  if (!code.startsWith('P')) return name;
  return name?.replaceAll('.', '').replace(/(?<=^|[ -])\p{Ll}/gu, (letter) => letter.toUpperCase());
}

function locationOf(given: Point['location'], quotes: Quotes): string | undefined {
  const name = referenceOf(given, quotes);
  return name && (placeNamed(tokensOf(name)) ?? name);
}

/** In lower case and with no article. One that the review does not hold was made up. */
function referenceOf(given: string | null | undefined, quotes: Quotes): string | undefined {
  if (!given || given.length > MAX_REFERENCE_CHARACTERS) return undefined;
  const name = given
    .trim()
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(/^(the|a|an|our|my|their) /, '');
  return quotes.locate(name) && name;
}

function quoted(text: string): string {
  return JSON.stringify(text.slice(0, MAX_QUOTED));
}
