import { invalidInput, isRecord, parseInput } from '../../core/index.js';
import type { Identity } from '../../net/schema.js';
import type { Flow } from '../flow.js';
import type { Step } from '../language/step.js';
import type { Values } from '../runtime/memory.js';
import { VALUE_PLACEHOLDER } from './common-schema.js';
import { Compilation } from './compilation.js';
import { pageCheckOf, profileNameOf, warmUpOf, widgetStepOf } from './compile-access.js';
import { compileExtraction } from './compile-extraction.js';
import { type Position, withValue } from './compile-field.js';
import { compileAction, compileInstructions } from './compile-instructions.js';
import { DEFAULT_PAGE_TIMEOUT_MS } from './limits.js';
import { type FormInstructions, type FormPage, formInstructionsSchema } from './schema.js';
import { consentStep } from './steps/consent.js';
import type { FinalStep } from './steps/final-page.js';
import { FORM_STEPS } from './steps/index.js';
import type { PageStep } from './steps/page.js';
import { textOf } from './values.js';

const SUBJECT = 'form instructions';
const FORM_KEYS = ['browser_config', 'final_page', 'cookie_consent', 'data_extraction'];
const PAGE_KEYS = ['wait_for', 'next_action', 'timeout_ms'];

/** Tells form instructions from a flow, also when they have mistakes. */
export function isFormInstructions(input: unknown): boolean {
  if (!isRecord(input)) return false;
  const isPage = (step: unknown): boolean =>
    isRecord(step) && !('type' in step) && PAGE_KEYS.some((key) => key in step);
  return FORM_KEYS.some((key) => key in input) || (Array.isArray(input.steps) && input.steps.some(isPage));
}

/** Checks form instructions against their data, and turns them into steps. Without data it checks the file alone. */
export function compileForm(input: unknown, data?: Values, { strict }: { strict?: boolean } = {}): Flow {
  const form = parseInput(formInstructionsSchema, input, SUBJECT);
  const compilation = new Compilation(data, strict ?? form.strict ?? true);
  const steps = [
    ...(form.cookie_consent ? [consentStep(form.cookie_consent)] : []),
    ...form.steps.flatMap((page, index) => [
      pageStep(page, `steps[${index}]`, widgetStepOf(form, page), compilation),
      ...pageCheckOf(form),
    ]),
    ...endingSteps(form, compilation),
  ];
  const { problems, secrets, uploads } = compilation;
  if (problems.length > 0) throw invalidInput(data ? `${SUBJECT} or data` : SUBJECT, problems);
  return {
    url: form.url,
    urlKey: 'url',
    steps,
    extraSteps: FORM_STEPS,
    variables: data ?? {},
    literal: true,
    secrets,
    uploads,
    access: {
      identity: identityOf(form),
      session: profileNameOf(form),
      solveCaptcha: form.captcha ? (form.captcha.hand_over_to ?? true) : undefined,
    },
    warmUp: warmUpOf(form),
    browser: {
      browserType: form.browser_config?.browser_type ?? undefined,
      block: form.browser_config?.blocked_url_patterns ?? undefined,
    },
    options: { timeoutMs: form.global_timeout_ms ?? undefined },
  };
}

function pageStep(page: FormPage, path: string, handover: Step[], compilation: Compilation): PageStep {
  const budgetMs = page.timeout_ms ?? DEFAULT_PAGE_TIMEOUT_MS;
  const at = (key: keyof FormPage): Position => ({ path: `${path}.${key}`, page: page.name, budgetMs });
  return {
    type: 'page',
    path,
    name: page.name,
    timeout: budgetMs,
    extraMs: handover[0]?.timeout,
    selector: page.wait_for,
    maxRestarts: page.restart_crawl ? (page.max_restarts ?? undefined) : undefined,
    whenLate: page.optional ? 'skip' : compilation.strict ? 'fail' : 'warn',
    steps: [
      ...compileExtraction(page.data_extraction, at('data_extraction'), compilation),
      ...compileInstructions(page.fields ?? [], at('fields'), compilation),
      ...compileExtraction(page.post_field_extraction, at('post_field_extraction'), compilation),
      ...handover,
      ...(page.next_action ? compileAction(page.next_action, at('next_action'), compilation) : []),
    ],
  };
}

function endingSteps(
  { final_page: page, data_extraction }: FormInstructions,
  compilation: Compilation,
): Step[] {
  const key = page?.wait_for_data_key;
  const text = key ? compilation.take(key, 'final_page.wait_for_data_key', textOf) : undefined;
  if (key && compilation.peek(key) === null)
    compilation.problems.push({
      path: 'final_page.wait_for_data_key',
      message: `"${key}" is null. Give the text to wait for.`,
    });

  const budgetMs = page?.timeout_ms ?? DEFAULT_PAGE_TIMEOUT_MS;
  const arrival: FinalStep = {
    type: 'final_page',
    path: 'final_page',
    timeout: budgetMs,
    iframeSelector: page?.iframe_selector ?? undefined,
    selector:
      text === undefined ? (page?.wait_for ?? 'body') : withValue(`text="${VALUE_PLACEHOLDER}"`, text),
    pauseMs: page?.post_wait_delay_ms ?? 0,
    screenshotSelector: page?.screenshot_selector,
  };
  return [arrival, ...compileExtraction(data_extraction, { path: 'data_extraction', budgetMs }, compilation)];
}

function identityOf({ browser_config: config }: FormInstructions): Identity {
  const { viewport_width: width, viewport_height: height, user_agent } = config ?? {};
  return {
    viewport: width || height ? { width: width ?? 1280, height: height ?? 800 } : undefined,
    userAgent: user_agent ?? undefined,
  };
}
