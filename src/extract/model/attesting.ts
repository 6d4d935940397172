import type { HtmlDocument } from '../../content/index.js';
import { isRecord, pointerTo, type Warning } from '../../core/index.js';
import { conform } from '../../model/index.js';
import { type Evidence, type Extraction, evidenceAt, noEvidence } from '../evidence.js';
import { type Occurrence, type Scalar, ValueFinder } from '../finder/index.js';
import { isScalar } from '../recipe/learn/sample.js';
import type { ModelSpec } from './schema.js';
import { dataSchemaOf } from './widening.js';

const MAX_VALUES_NAMED = 5;

/** Looks on the page for each value that the model gave. */
export function attestAnswer(document: HtmlDocument, answer: unknown, spec: ModelSpec): Extraction {
  const evidence = evidenceOf(document, answer);
  const unfound = leavesOf(answer).filter(([pointer, value]) => isScalar(value) && !evidence[pointer]?.found);
  if (unfound.length === 0) return { data: answer, evidence, warnings: [] };
  const warnings = [notFound(unfound, spec)];
  if (!spec.onlyFound) return { data: answer, evidence, warnings };

  const nulled = withoutUnfound(answer, evidence, null);
  const data = spec.schema ? conform(nulled, dataSchemaOf(spec.schema).json) : nulled;
  return { data, evidence: evidenceOf(document, data), warnings };
}

/** `data` with `stopgap` for each value that the page lacks. In a list, such a value is left out. */
export function withoutUnfound(
  data: unknown,
  evidence: Record<string, Evidence>,
  stopgap: null | undefined,
  pointer = '',
): unknown {
  const isUnfound = (value: unknown, at: string): boolean => isScalar(value) && !evidence[at]?.found;
  const kept = (value: unknown, key: string | number): unknown =>
    withoutUnfound(value, evidence, stopgap, pointerTo(pointer, key));
  if (Array.isArray(data))
    return data.flatMap((item, at) => (isUnfound(item, pointerTo(pointer, at)) ? [] : [kept(item, at)]));
  if (!isRecord(data)) return isUnfound(data, pointer) ? stopgap : data;
  return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, kept(value, key)]));
}

/** Each plain value or null in `data`, with its pointer. */
export function leavesOf(data: unknown, pointer = ''): [pointer: string, value: unknown][] {
  if (typeof data !== 'object' || data === null) return [[pointer, data]];
  return Object.entries(data).flatMap(([key, value]) => leavesOf(value, pointerTo(pointer, key)));
}

function evidenceOf(document: HtmlDocument, data: unknown): Record<string, Evidence> {
  const finder = ValueFinder.of(document);
  const all: Record<string, Evidence> = {};

  function visit(value: unknown, pointer: string, anchor?: number): void {
    if (typeof value !== 'object' || value === null) {
      all[pointer] =
        (isScalar(value) && evidenceNear(finder, value, anchor)) || noEvidence(document, 'model');
      return;
    }
    for (const [key, member] of Object.entries(value)) {
      const isRecordOfList = Array.isArray(value) && isRecord(member);
      visit(member, pointerTo(pointer, key), isRecordOfList ? anchorOf(finder, member) : anchor);
    }
  }

  visit(data, '');
  return all;
}

/** Where a record of a list stands: at the one of its values that the page has least often. */
function anchorOf(finder: ValueFinder, record: Record<string, unknown>): number | undefined {
  const [rarest] = Object.values(record)
    .filter(isScalar)
    .map((value) => finder.find(value))
    .filter(({ length }) => length > 0)
    .sort((a, b) => a.length - b.length);
  return rarest?.[0]?.box.index;
}

function evidenceNear(finder: ValueFinder, value: Scalar, anchor: number | undefined): Evidence | undefined {
  const { page } = finder;
  if (value === page.document.url) return evidenceAt(page.document, { quote: value }, 'model');
  if (anchor === undefined) return finder.evidenceFor(value, 'model');
  // A record's other values mostly follow its name, so one before it is likelier the last record's.
  const distance = ({ box }: Occurrence): number => Math.max(box.index - anchor, (anchor - box.index) * 4);
  const [nearest] = finder.find(value).sort((a, b) => distance(a) - distance(b));
  if (!nearest) return undefined;
  const { box, markup } = nearest;
  const place = {
    node: box.element,
    attribute: markup?.attribute,
    quote: markup?.text ?? page.read(nearest),
  };
  return evidenceAt(page.document, place, 'model');
}

function notFound(unfound: [string, unknown][], { onlyFound }: ModelSpec): Warning {
  const named = unfound
    .slice(0, MAX_VALUES_NAMED)
    .map(([pointer, value]) => `${pointer} (${JSON.stringify(value).slice(0, 60)})`);
  const more = unfound.length > named.length ? ` and ${unfound.length - named.length} more` : '';
  const outcome = onlyFound
    ? 'Such values were turned to null.'
    : 'Such a value is worked out or invented: check it, or set onlyFound to get null.';
  return {
    code: 'value_not_found',
    message: `The page does not show ${named.join(', ')}${more}. ${outcome}`,
  };
}
