import type { Step } from '../language/step.js';
import { type Compilation, listOf, pauseStep, retryOf } from './compilation.js';
import { compileField, defaultWaitMs, type Position } from './compile-field.js';
import type { Action, Condition, Conditional, Instruction } from './instruction-schema.js';
import type { BranchStep } from './steps/actions.js';
import { isSame, isTruthy } from './values.js';

const ACTIONS = new Set(['click', 'scroll', 'wait', 'wait_hidden', 'delay', 'noop', 'conditional']);

const isAction = (instruction: Instruction): instruction is Action => ACTIONS.has(instruction.type);

export function compileInstructions(
  instructions: readonly Instruction[],
  list: Position,
  compilation: Compilation,
): Step[] {
  return instructions.flatMap((instruction, index) => {
    const position = { ...list, path: `${list.path}[${index}]` };
    return isAction(instruction)
      ? compileAction(instruction, position, compilation)
      : compileField(instruction, position, compilation);
  });
}

export function compileAction(action: Action, position: Position, compilation: Compilation): Step[] {
  return [
    ...pauseStep(action.pre_action_delay_ms, `${position.path}.pre_action_delay_ms`),
    ...stepsOf(action, position, compilation),
    ...pauseStep(action.post_action_delay_ms, `${position.path}.post_action_delay_ms`),
  ];
}

function stepsOf(action: Action, position: Position, compilation: Compilation): Step[] {
  const { path, page, budgetMs } = position;
  if (action.type === 'noop') return [];
  if (action.type === 'delay') return pauseStep(action.delay_ms, path);
  if (action.type === 'conditional') return conditionalSteps(action, position, compilation);

  const optional = !compilation.strict;
  const common = {
    path,
    name: page,
    selector: action.selector,
    iframeSelector: action.iframe_selector ?? undefined,
    timeout: defaultWaitMs(budgetMs, optional, action.retry_config?.max_attempts),
    optional,
    retry: retryOf(action.retry_config),
  };
  if (action.type === 'click')
    return listOf({ ...common, type: 'click', force: action.force_click ?? false });
  if (action.type === 'scroll') return listOf({ ...common, type: 'scroll', scrollIntoView: true });
  const timeout = action.delay_ms ?? (action.retry_config ? common.timeout : budgetMs);
  return listOf({ ...common, type: 'wait', state: action.type === 'wait' ? 'visible' : 'hidden', timeout });
}

/** A condition on the data is decided here, so that a branch that is not taken needs no data. */
function conditionalSteps(action: Conditional, position: Position, compilation: Compilation): Step[] {
  const { condition } = action;
  if (compilation.data && !mayHold(condition, compilation)) return [];
  const step: BranchStep = {
    type: 'conditional',
    path: position.path,
    retry: retryOf(action.retry_config),
    optional: !compilation.strict,
    steps: compileInstructions(
      action.actions,
      { ...position, path: `${position.path}.actions` },
      compilation,
    ),
  };
  if ('selector' in condition) {
    const frame = condition.iframe_selector ?? action.iframe_selector ?? undefined;
    step.when = { selector: condition.selector, frame, isVisible: condition.type === 'selector_visible' };
  }
  return [step];
}

function mayHold(condition: Condition, compilation: Compilation): boolean {
  if (condition.type === 'data_equals') return isSame(compilation.peek(condition.key), condition.value);
  return condition.type !== 'data_exists' || isTruthy(compilation.peek(condition.key));
}
