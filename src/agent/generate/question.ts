import { type Operation, sum } from '../../core/index.js';
import type { Secrets } from '../../flow/index.js';
import { estimateTokens, type Model, type Question } from '../../model/index.js';
import type { GenerateSettings } from '../schema.js';
import { LANGUAGE } from './language.js';
import type { Sight } from './sight.js';

/** A draft that did not work. `sight` is the page on which its run ended. */
export type Setback = { steps: unknown; fault: string; sight?: Sight };

type Section = { title: string; text: string };
type Material = { settings: GenerateSettings; start: Sight; setbacks: Setback[]; secrets: Secrets };

/** What went wrong quotes the page, so it is data like the page itself. */
export function questionOf(
  { settings, start, setbacks, secrets }: Material,
  model: Model,
  operation: Operation,
): Question {
  const names = namesOf(settings.variables).map((name) => `{{${name}}}`);
  const last = setbacks.at(-1);
  const instructions = [
    LANGUAGE,
    `The task: ${secrets.hide(settings.prompt)}`,
    ...settings.hints.map((hint) => `A hint: ${secrets.hide(hint)}`),
    names.length > 0 &&
      `To type one of the user's values, write its name: ${names.join(', ')}. They show as [hidden].`,
    last && 'The data has your last flow, and what went wrong. Write the whole flow again, mended.',
  ]
    .filter(Boolean)
    .join('\n\n');
  const end = last?.sight?.outline === start.outline ? undefined : last?.sight;
  const sections = [
    ...sectionsOf('the start page', start),
    ...setbacks
      .slice(0, -1)
      .map(({ fault }) => ({ title: 'An earlier fault', text: fault.split('\n')[0] ?? '' })),
    ...(last
      ? [
          { title: 'The last flow', text: JSON.stringify({ steps: last.steps }) },
          { title: 'What went wrong', text: last.fault },
        ]
      : []),
    ...(end ? sectionsOf('the page where it ended', end) : []),
  ];
  const fitted = shareRoom(sections, model.roomFor({ instructions }), operation);
  return { instructions, input: fitted.map(({ title, text }) => `## ${title}\n${text}`).join('\n\n') };
}

function sectionsOf(name: string, { url, controls, outline }: Sight): Section[] {
  return [
    { title: `Controls of ${name}, ${url}`, text: controls },
    { title: `Markup of ${name}`, text: outline },
  ];
}

/** Short sections stay whole, and the long ones share what is left. */
function shareRoom(sections: Section[], room: number, operation: Operation): Section[] {
  const sizes = sections.map(({ text }) => estimateTokens(text));
  let left = room - sum(sections, ({ title }) => estimateTokens(title) + 2);
  let share = Infinity;
  for (const [index, size] of sizes.toSorted((a, b) => a - b).entries()) {
    const even = Math.max(0, left) / (sizes.length - index);
    if (size > even) share = Math.min(share, even);
    left -= Math.min(size, share);
  }
  if (share < Infinity)
    operation.warn(
      'model_input_truncated',
      'The model saw only the first part of a large page. Give hints for what lies further down, or raise GANNET_LLM_CONTEXT_TOKENS.',
    );
  return sections.map(({ title, text }, index) => ({
    title,
    text: text.slice(0, Math.floor(text.length * Math.min(1, share / (sizes[index] || 1)))),
  }));
}

function namesOf(values: object, prefix = ''): string[] {
  return Object.entries(values).flatMap(([key, value]) =>
    typeof value === 'object' && value !== null ? namesOf(value, `${prefix}${key}.`) : [prefix + key],
  );
}
