import {
  checkControl,
  clickControl,
  type FoundControl,
  fillControl,
  findControl,
  type SelectBy,
  selectControl,
} from '../../controls/index.js';
import type { StepRunner } from '../../language/definition.js';
import type { Step } from '../../language/step.js';
import { finishAction } from '../../page/waiting.js';
import type { StepContext } from '../../runtime/context.js';
import { type CalendarDate, dateText } from '../date-format.js';
import { DEFAULT_OPTION_TIMEOUT_MS, INTERACTION_TIMEOUT_MS } from '../limits.js';
import { type Choice, closestControl, openAndChoose, type Suggestion, typeAndChoose } from './options.js';

/** What a field does with its value. */
export type Entry =
  | { how: 'fill'; text: string }
  | { how: 'date'; date: CalendarDate; format?: string }
  | { how: 'select'; wanted: string[]; by?: SelectBy; timeoutMs?: number }
  | { how: 'check'; checked: boolean }
  | { how: 'radio' | 'click_only' }
  | { how: 'open'; choice: Choice }
  | ({ how: 'suggest' } & Suggestion);

export type FieldStep = Step & {
  selector: string;
  /** The value, where the selector matches any text that holds it, as "Female" holds "male". */
  words?: string;
  entry: Entry;
  verify: boolean;
  force: boolean;
  pauseMs: number;
};

export const field: StepRunner<FieldStep> = {
  types: [
    ...['text', 'textarea', 'iframe_field', 'date', 'slider'],
    ...['dropdown', 'select', 'radio', 'checkbox', 'combobox', 'click_select', 'click_only'],
  ],
  async run(step, context): Promise<void> {
    const { selector, words, entry } = step;
    const first = await findControl(selector, context);
    context.renew(INTERACTION_TIMEOUT_MS);
    await enter(
      words === undefined ? first : await closestControl(selector, words, first, context),
      step,
      context,
    );
    if (entry.how !== 'open') await context.pause(step.pauseMs);
  },
};

async function enter(found: FoundControl, step: FieldStep, context: StepContext): Promise<void> {
  const { entry, verify, force, pauseMs } = step;
  const { element, state } = found;
  const keyDelayMs = context.run.settings.humanPaced ? 'human' : undefined;
  switch (entry.how) {
    case 'fill':
      return fillControl(element, entry.text, context, { verify, state, keyDelayMs });
    case 'date':
      return fillControl(element, dateText(entry.date, state.type, entry.format), context, {
        verify,
        state,
        keyDelayMs,
      });
    case 'select':
      return selectControl(element, entry.wanted, context, {
        by: entry.by,
        verify,
        waitMs: entry.timeoutMs ?? DEFAULT_OPTION_TIMEOUT_MS,
      });
    case 'check':
      return checkControl(found, entry.checked, context, { verify, force });
    case 'radio':
      return checkControl(found, true, context, { verify, force, orClick: true });
    case 'open':
      return openAndChoose(element, entry.choice, context, { force, pauseMs });
    case 'suggest':
      return typeAndChoose(found, entry, context);
    default:
      if (state.isStyled)
        return checkControl(found, state.type === 'radio' || !state.checked, context, { verify });
      await clickControl(element, context, { force });
      return finishAction({}, context);
  }
}
