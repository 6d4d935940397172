import type { HtmlDocument } from '../../content/index.js';
import type { Warning } from '../../core/index.js';
import type { Extraction } from '../evidence.js';
import { PageText } from '../finder/index.js';
import { mendRecipe } from './learn/mended.js';
import { type Pass, readPage, type Stance } from './reader.js';
import type { Note, Status } from './result.js';
import { isGroup, type Recipe } from './schema.js';
import { compareTemplate } from './template.js';

/** A field that every example had is not missing by chance from this many items. */
const MIN_ITEMS_FOR_DRIFT = 4;

/** Reads a page with a recipe. If the page no longer suits it, says so and, unless told not to, offers a mended one. */
export function replayRecipe(document: HtmlDocument, recipe: Recipe, { mends = true } = {}): Extraction {
  const page = PageText.of(document);
  const first = readPage(page, recipe, 'ordinary');
  const stance = stanceOf(page, recipe, first);
  const { data, evidence, notes } = stance === 'ordinary' ? first : readPage(page, recipe, stance);

  const fields = summarize(notes);
  const drifted = fields.filter((note) => hasDrifted(note, stance));
  const isMendable = drifted.some(({ status }) => status === 'refound' || status === 'fallback');
  const mendedRecipe = mends && isMendable ? mendRecipe(document, recipe, data) : undefined;
  const warnings = [
    ...(drifted.length > 0 ? [driftWarning(drifted, mendedRecipe)] : []),
    ...fields.filter((note) => !drifted.includes(note)).flatMap(lesserWarnings),
    ...unlearnedWarnings(notes),
  ];
  return { data, evidence: evidence(), warnings, ...(mendedRecipe && { mendedRecipe }) };
}

function stanceOf(page: PageText, recipe: Recipe, { notes }: Pass): Stance {
  const fields = summarize(notes);
  if (fields.every(({ status, isCounted }) => status === 'steady' && !isCounted)) return 'ordinary';

  const count = (...statuses: Status[]): number =>
    fields.filter(({ status }) => statuses.includes(status)).length;
  const { isRedesigned, isReordered } = compareTemplate(page, recipe.template);
  const steady = count('steady');
  const unsettled = count('moved', 'displaced', 'misfit', 'refound');
  const isLost =
    steady === 0 && count('moved', 'fallback') === 0 && fields.some(({ field }) => !field.optional);
  const isGoneFromList = fields.some(
    ({ name, field, status }) =>
      (status === 'missed' || status === 'misfit') &&
      !field.optional &&
      notes.filter((note) => note.name === name).length >= MIN_ITEMS_FOR_DRIFT,
  );
  const lacksValue = fields.some(
    ({ field, status }) => (status === 'missed' || status === 'displaced') && !field.optional,
  );
  const isUnsettled = unsettled >= 2 && (lacksValue || unsettled >= steady);
  if (isRedesigned || isLost || isGoneFromList || isUnsettled) return 'redesigned';
  return isReordered || count('misfit') > 0 ? 'reordered' : 'ordinary';
}

/** One note for each field: for a field of a list, the one that most of its items share. */
function summarize(notes: Note[]): Note[] {
  const byName = new Map<string, Map<Status, Note[]>>();
  for (const note of notes) {
    if (!isGroup(note.field) && note.field.rules.length === 0) continue;
    const byStatus = byName.get(note.name) ?? new Map<Status, Note[]>();
    byName.set(note.name, byStatus);
    if (byStatus.has(note.status)) byStatus.get(note.status)?.push(note);
    else byStatus.set(note.status, [note]);
  }
  return [...byName.values()].flatMap((byStatus) => {
    if (byStatus.size > 1) byStatus.delete('missed');
    const [commonest = []] = [...byStatus.values()].sort((a, b) => b.length - a.length);
    return commonest.find(({ rival }) => rival) ?? commonest.slice(0, 1);
  });
}

function hasDrifted({ status }: Note, stance: Stance): boolean {
  if (status === 'refound' || status === 'misfit') return true;
  return stance === 'redesigned' && status !== 'steady' && status !== 'moved';
}

function driftWarning(drifted: Note[], mended: Recipe | undefined): Warning {
  const faults = drifted.map(({ name, status, misfit }) => {
    const subject = name ? `"${name}"` : 'the list';
    if (status === 'refound' || status === 'fallback') return `${subject} was found again elsewhere`;
    return misfit
      ? `${subject} is null, as "${misfit.slice(0, 60)}" could not be trusted`
      : `${subject} was not found`;
  });
  const remedy = mended
    ? `Check the values, then use mendedRecipe (version ${mended.version}).`
    : 'If the site has changed, learn the recipe again.';
  return {
    code: 'recipe_drift',
    message: `The page no longer suits the recipe: ${faults.join('; ')}. ${remedy}`,
  };
}

function lesserWarnings({ name, field, status, rival }: Note): Warning[] {
  if (rival)
    return [
      {
        code: 'value_ambiguous',
        message: `"${name}" could also be "${rival.slice(0, 60)}". Add this page to the examples.`,
      },
    ];
  const isAbsent = (status === 'missed' || status === 'displaced') && !field.optional;
  return isAbsent
    ? [{ code: 'field_not_found', message: `"${name}" is not on this page, though every example had it.` }]
    : [];
}

function unlearnedWarnings(notes: Note[]): Warning[] {
  const names = notes
    .filter(({ field }) => !isGroup(field) && field.rules.length === 0 && !field.optional)
    .map(({ name }) => name);
  return [...new Set(names)].map((name) => ({
    code: 'field_not_found',
    message: `The recipe has no rule for "${name}". Correct its examples and learn again.`,
  }));
}
