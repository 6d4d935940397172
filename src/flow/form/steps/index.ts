import type { StepRunner } from '../../language/definition.js';
import { click, conditional, notice } from './actions.js';
import { challenge } from './challenge.js';
import { cookieConsent } from './consent.js';
import { join, read } from './extraction.js';
import { field } from './field.js';
import { finalPage } from './final-page.js';
import { page } from './page.js';

/** The kinds of step that form instructions compile to, beside the language's own `wait`, `scroll` and `uploadFile`. */
export const FORM_STEPS: readonly StepRunner[] = [
  challenge,
  cookieConsent,
  page,
  field,
  click,
  conditional,
  notice,
  read,
  join,
  finalPage,
];
