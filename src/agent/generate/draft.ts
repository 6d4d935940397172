import { invalidInput, isRecord, messageOf, type Problem } from '../../core/index.js';
import {
  type Flow,
  isSecretName,
  parseFlow,
  resolveUrl,
  variableNamesOf,
  walkSteps,
} from '../../flow/index.js';
import { ALLOWED_STEPS } from './language.js';

/** What a draft must keep to. */
export type Bounds = { startUrl: string; variables: Record<string, unknown>; isOnSite(url: URL): boolean };

type AnyStep = { type: string } & Record<string, unknown>;

/** Of a reply, only the steps count: the start and the options are not the model's to choose. */
export function stepsOf(reply: unknown): unknown {
  if (!isRecord(reply)) return reply;
  return reply.steps ?? (isRecord(reply.flow) ? reply.flow.steps : undefined);
}

/** Throws `invalid_request` for steps that are no valid flow, or that leave the bounds. */
export function checkDraft(steps: unknown, bounds: Bounds): Flow {
  const flow = parseFlow({ startUrl: bounds.startUrl, steps }, bounds.variables);
  const all = [...walkSteps(flow.steps, 'steps')];
  const problems: Problem[] = all.flatMap(({ step, path }) =>
    faultsOf(step, bounds).map((message) => ({ path, message })),
  );
  if (!all.some(({ step }) => step.type === 'extract' || step.type === 'assert'))
    problems.push({
      path: 'steps',
      message: 'nothing shows that it worked. Add an "extract" or an "assert".',
    });
  if (problems.length > 0) throw invalidInput('flow', problems);
  return flow;
}

function faultsOf(step: AnyStep, bounds: Bounds): string[] {
  if (!ALLOWED_STEPS.has(step.type)) return [`a generated flow may have no "${step.type}" step.`];
  const address = step.type === 'goto' ? String(step.url ?? step.value) : undefined;
  return [...(address === undefined ? [] : addressFaults(address, bounds)), ...secretFaults(step)];
}

function addressFaults(address: string, { startUrl, isOnSite }: Bounds): string[] {
  // A name in the host, or at the very start, could hold any site.
  const fixed = address.split('{{')[0] ?? '';
  if (fixed !== address && !/^(https?:\/\/[^/\\]+)?(\/[^/\\]|\?)/.test(fixed))
    return ['a {{name}} may stand only in the path or query of a URL.'];
  try {
    return isOnSite(resolveUrl(fixed, startUrl)) ? [] : ['the URL is on another site. Stay on this one.'];
  } catch (error) {
    return [messageOf(error)];
  }
}

/** A secret may be typed into the site's own page. It goes into no URL, selector or frame. */
function secretFaults(step: AnyStep): string[] {
  const isTyped = /^(input|type|login)$/.test(step.type) && step.iframeSelector === undefined;
  const isChecked = (key: string): boolean =>
    key.endsWith('Steps') ? false : !(isTyped && /^(value|text|usernameValue|passwordValue)$/.test(key));
  const texts = Object.entries(step).filter(([key]) => isChecked(key));
  const isKept = step.type === 'switchToFrame' && step.switchToDefault === false;
  return [
    ...variableNamesOf(texts)
      .filter(isSecretName)
      .map((name) => `{{${name}}} is a secret, and may only be typed into the site's own page.`),
    ...(isKept ? ['a frame must be left again. Remove "switchToDefault".'] : []),
  ];
}
