import { GannetError } from '../../core/index.js';
import type { StepRunner } from '../language/definition.js';
import { assert } from './assert.js';
import { check } from './check.js';
import { click } from './click.js';
import { condition } from './condition.js';
import { download } from './download.js';
import { executeScript } from './execute-script.js';
import { extract } from './extract.js';
import { forEach } from './for-each.js';
import { forEachElement } from './for-each-element.js';
import { goto } from './goto.js';
import { gotoStep } from './goto-step.js';
import { handleDialog } from './handle-dialog.js';
import { hover } from './hover.js';
import { input } from './input.js';
import { login } from './login.js';
import { manageCookies } from './manage-cookies.js';
import { manageStorage } from './manage-storage.js';
import { mergeContext } from './merge-context.js';
import { mousemove } from './mousemove.js';
import { paginate } from './paginate.js';
import { pdf } from './pdf.js';
import { press } from './press.js';
import { screenshot } from './screenshot.js';
import { scroll } from './scroll.js';
import { select } from './select.js';
import { solveCaptcha } from './solve-captcha.js';
import { switchTab } from './switch-tab.js';
import { switchToFrame } from './switch-to-frame.js';
import { uploadFile } from './upload-file.js';
import { wait } from './wait.js';

/** Every step of the language. */
export const STEPS = [
  goto,
  wait,
  click,
  input,
  check,
  select,
  login,
  uploadFile,
  press,
  mousemove,
  hover,
  scroll,
  extract,
  assert,
  condition,
  gotoStep,
  paginate,
  forEachElement,
  forEach,
  mergeContext,
  switchToFrame,
  switchTab,
  handleDialog,
  manageCookies,
  manageStorage,
  executeScript,
  screenshot,
  pdf,
  download,
  solveCaptcha,
] as const;

export function runnerOf(type: string): StepRunner {
  const runner = STEPS.find(({ types }) => types.includes(type));
  if (runner) return runner;
  throw new GannetError('internal_error', `No step is of the type "${type}".`);
}
