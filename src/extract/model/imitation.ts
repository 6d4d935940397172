// Learning a recipe from a model's answers, and telling whether it gives what the model would.
import type { HtmlDocument } from '../../content/index.js';
import { isRecord, pointerTo } from '../../core/index.js';
import { conform, typesOf } from '../../model/index.js';
import type { JsonSchema } from '../../model/schema.js';
import { type Extraction, noEvidence } from '../evidence.js';
import { sameValue } from '../finder/index.js';
import { memberOf } from '../recipe/learn/differences.js';
import { type Example, learnRecipe } from '../recipe/learn/learn.js';
import { isScalar } from '../recipe/learn/sample.js';
import { replayRecipe } from '../recipe/replay.js';
import type { Recipe } from '../recipe/schema.js';
import { leavesOf, withoutUnfound } from './attesting.js';
import { isNothing } from './merge.js';
import { dataSchemaOf, withAllRequired } from './widening.js';

export type Answer = Pick<Extraction, 'data' | 'evidence'>;

/** The fields are the keys of an object. A list counts as one field, `WHOLE`. */
export type Imitation = {
  recipe: Recipe;
  /** The fields that are not on the pages as such. */
  judged: string[];
  /** The other fields that the recipe fails to give back. */
  missed: string[];
};

export type Replay = Omit<Extraction, 'mendedRecipe'> & { hasDrifted: boolean; invalidFields: string[] };

const WHOLE = '';

/** The fields of a schema that a recipe could read; none if it is neither an object nor a list of objects. */
export function learnableFieldsOf(schema: JsonSchema): string[] {
  const { json } = dataSchemaOf(schema);
  if (typesOf(json).includes('array')) return json.items?.properties ? [WHOLE] : [];
  return json.additionalProperties || json.patternProperties ? [] : Object.keys(json.properties ?? {});
}

export function imitate(
  samples: { document: HtmlDocument; answer: Answer }[],
  schema: JsonSchema,
): Imitation {
  const fields = learnableFieldsOf(schema);
  const judged = fields.filter((field) =>
    isJudged(
      field,
      samples.map(({ answer }) => answer),
    ),
  );
  const { recipe } = learnRecipe(
    samples.map(({ document, answer }): Example => {
      const data = exampleOf(answer, schema);
      return { document, data: isRecord(data) ? omit(data, judged) : data };
    }),
  );
  const missed = samples.flatMap(({ document, answer }) =>
    disagreements(answer, replayAs(document, recipe, schema).data, schema),
  );
  return {
    recipe,
    judged,
    missed: fields.filter((field) => missed.includes(field) && !judged.includes(field)),
  };
}

/** What a recipe reads, in the shape that the model would give it. */
export function replayAs(document: HtmlDocument, recipe: Recipe, schema: JsonSchema): Replay {
  const { warnings, ...read } = replayRecipe(document, recipe, { mends: false });
  const { json, validate } = dataSchemaOf(schema);
  const data = conform(read.data ?? (recipe.items ? [] : {}), json);
  const evidence = leavesOf(data).map(([pointer]) => [
    pointer,
    read.evidence[pointer] ?? noEvidence(document),
  ]);
  const fieldOf = (problem: string): string =>
    learnableFieldsOf(schema).find((field) => isWithin(problem.split(' must ')[0] ?? '', field)) ?? WHOLE;
  return {
    data,
    evidence: Object.fromEntries(evidence),
    warnings,
    hasDrifted: warnings.some(({ code }) => code === 'recipe_drift'),
    invalidFields: validate(data).map(fieldOf),
  };
}

/** A replayed object, with the model's answer for some of its fields. */
export function withAnswer(
  replay: Answer,
  answer: Extraction,
  fields: string[],
  schema: JsonSchema,
): Extraction {
  const data = conform(
    { ...omit(Object(replay.data), fields), ...Object(answer.data) },
    dataSchemaOf(schema).json,
  );
  const replayed = Object.entries(replay.evidence).filter(
    ([at]) => !fields.some((field) => isWithin(at, field)),
  );
  return {
    data,
    evidence: { ...Object.fromEntries(replayed), ...answer.evidence },
    warnings: answer.warnings,
  };
}

function isWithin(pointer: string, field: string): boolean {
  return `${pointer}/`.startsWith(`${pointerTo('', field)}/`);
}

/** The fields in which a replay differs from the model. A value that the page lacks is the model's fault. */
export function disagreements(answer: Answer, replayed: unknown, schema: JsonSchema): string[] {
  const expected = exampleOf(answer, schema);
  return learnableFieldsOf(schema).filter((field) =>
    field === WHOLE
      ? !agrees(expected, replayed)
      : !agrees(memberOf(expected, field), memberOf(replayed, field)),
  );
}

function omit(record: Record<string, unknown>, keys: string[]): Record<string, unknown> {
  return Object.fromEntries(Object.entries(record).filter(([key]) => !keys.includes(key)));
}

/** To the learner, null says that there is no value, and a missing key says nothing. */
function exampleOf({ data, evidence }: Answer, schema: JsonSchema): unknown {
  return withoutUnfound(conform(data, withAllRequired(dataSchemaOf(schema).json)), evidence, undefined);
}

/** Whether, at some place within a field, the pages lack a third or more of the values. One may be a slip. */
function isJudged(field: string, answers: Answer[]): boolean {
  const places = new Map<string, boolean[]>();
  for (const { data, evidence } of answers) {
    const leaves = field === WHOLE ? leavesOf(data) : leavesOf(memberOf(data, field), pointerTo('', field));
    for (const [pointer] of leaves.filter(([, value]) => isScalar(value))) {
      const place = pointer.replace(/\/\d+(?=\/|$)/g, '/*');
      if (!places.has(place)) places.set(place, []);
      places.get(place)?.push(evidence[pointer]?.found === true);
    }
  }
  return [...places.values()].some((all) => all.filter((isFound) => !isFound).length * 3 > all.length);
}

function agrees(expected: unknown, read: unknown): boolean {
  if (expected === undefined) return true;
  if (isScalar(expected)) return typeof read === typeof expected && sameValue(read, expected);
  if (Array.isArray(expected) && Array.isArray(read) && expected.length !== read.length) return false;
  if (typeof expected !== 'object' || expected === null || Object.keys(expected).length === 0)
    return isNothing(read);
  return Object.entries(expected).every(([key, member]) => agrees(member, memberOf(read, key)));
}
