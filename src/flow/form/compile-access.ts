// The keys of form instructions that are about getting in: `captcha` and `profiler`.
import { randomInt } from 'node:crypto';
import type { Flow, WarmUp } from '../flow.js';
import type { Step } from '../language/step.js';
import { DEFAULT_HANDOVER_TIMEOUT_MS } from '../limits.js';
import { listOf, pauseStep } from './compilation.js';
import type { FormInstructions, FormPage } from './schema.js';
import { consentStep } from './steps/consent.js';
import { FORM_STEPS } from './steps/index.js';

/** Goes after each page, since any submission may be answered with a challenge. */
export function pageCheckOf({ captcha }: FormInstructions): Step[] {
  return captcha ? [{ type: 'challenge', path: 'captcha' }] : [];
}

/** Goes between the fields and the submission of the page that holds the CAPTCHA. */
export function widgetStepOf({ captcha, steps }: FormInstructions, page: FormPage): Step[] {
  if (!captcha || page.name !== (captcha.step ?? steps.at(-1)?.name)) return [];
  return listOf({
    type: 'solveCaptcha',
    path: 'captcha',
    selector: captcha.selector ?? undefined,
    solvedSelector: captcha.solved_selector ?? undefined,
    timeout: captcha.timeout_ms ?? DEFAULT_HANDOVER_TIMEOUT_MS,
  });
}

export function warmUpOf({ profiler }: FormInstructions): WarmUp | undefined {
  if (!profiler) return undefined;
  const left = [...profiler.sites.entries()];
  const chosen = Array.from({ length: profiler.visit_count }).flatMap(() =>
    left.splice(randomInt(left.length), 1),
  );
  const visits = chosen.map(([index, site], turn): Flow => {
    const path = `profiler.sites[${index}]`;
    const steps = [
      ...(site.cookie_consent
        ? [{ ...consentStep(site.cookie_consent), path: `${path}.cookie_consent` }]
        : []),
      ...pauseStep(site.browse_delay_ms, `${path}.browse_delay_ms`),
      ...pauseStep(
        turn < chosen.length - 1 ? profiler.inter_site_delay_ms : 0,
        'profiler.inter_site_delay_ms',
      ),
    ];
    return {
      url: site.url,
      urlKey: `${path}.url`,
      steps,
      extraSteps: FORM_STEPS,
      variables: {},
      literal: true,
    };
  });
  return { visits, ignoresErrors: profiler.ignore_errors === true };
}

/** A profile is kept as a session, which is encrypted, and not as a file at that path. */
export function profileNameOf({ profiler }: FormInstructions): string | undefined {
  const words = profiler?.storage_path?.match(/[\p{L}\p{N}]+/gu);
  return words ? `profile-${words.join('-').slice(-80)}` : undefined;
}
