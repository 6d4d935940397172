import type { StepContext } from '../runtime/context.js';
import { stepFailed } from '../runtime/failure.js';
import type { Scope } from '../runtime/scope.js';

/** The scope inside the frame whose element `selector` names. */
export async function frameScope(selector: string, context: StepContext): Promise<Scope> {
  const element = await context.find(selector, 'attached');
  const frame = await context.call(`entering the frame "${selector}"`, async ({ timeout }) => {
    const handle = await element.elementHandle({ timeout });
    return handle?.contentFrame().finally(() => handle.dispose());
  });
  if (!frame) throw stepFailed(`"${selector}" is not a frame. Name the <iframe> element itself.`);
  return { frame, locals: context.scope.locals };
}
