// From what a version is, to the job that runs it.
import { invalidInput, isRecord, parseInput } from '../../core/index.js';
import { recipeSchema } from '../../extract/schema.js';
import { type EngineContext, typeNamed } from '../engine/context.js';
import { batchRequestSchema } from '../schema.js';
import { type BuiltIns, extracting, type Work } from './built-in.js';
import type { Definition } from './schema.js';

const URL_VARIABLE = /\{\{\s*url\s*\}\}/;

export function workOf(
  builtIns: BuiltIns,
  { flow, recipe, builtIn, options }: Definition,
  run: Work['request'],
): Work {
  // A version serves single pages and batches alike, and only a batch has a pace.
  const { concurrency, delayMs, ...unpaced } = options ?? {};
  const request = { ...(flow || run.urls ? options : unpaced), ...run };
  if (flow)
    return flowWork(flow, {
      ...request,
      variables: { ...Object(options?.variables), ...Object(run.variables) },
    });
  if (run.url === undefined && run.urls === undefined)
    throw invalidInput('run', [{ path: 'url', message: 'give a `url`, or `urls` for a batch.' }]);
  return (builtIn === undefined ? extracting({ recipe }) : builtIns.named(builtIn).work)(request);
}

/** Refuses now what would make every run fail. A flow's variables come only with a run, and are checked then. */
export async function checkDefinition(
  context: EngineContext,
  { flow, recipe, builtIn, options = {} }: Definition,
): Promise<void> {
  const fixed = ['url', 'urls', 'flow', 'rows', 'extract', 'webhook', 'requester', 'priority'].find(
    (name) => name in options,
  );
  if (fixed)
    throw invalidInput('scraper', [
      { path: `options.${fixed}`, message: 'this is no option of a version. Leave it out.' },
    ]);
  if (flow) return checkFlow(flow, options);
  if (recipe) parseInput(recipeSchema, recipe, 'recipe');
  const { type, request } = workOf(
    context.builtIns,
    { recipe, builtIn, options },
    { urls: ['https://example.com/'] },
  );
  if (type === 'batch') parseInput(batchRequestSchema, request, 'options');
  else await (await typeNamed(context, type)).plan(request);
}

async function checkFlow(flow: object, options: object): Promise<void> {
  const { flowFileSchema, formInstructionsSchema, isFormInstructions } = await import('../../flow/index.js');
  const { flowRequestSchema } = await import('../requests/flow.js');
  parseInput(isFormInstructions(flow) ? formInstructionsSchema : flowFileSchema, flow, 'flow');
  parseInput(flowRequestSchema, { ...options, flow }, 'options');
}

/** A run's URL becomes the variable `url`, and the flow's start unless that is made from it already. */
function flowWork(flow: Record<string, unknown>, { url, urls, ...request }: Work['request']): Work {
  if (url === undefined && urls === undefined) return { type: 'flow', request: { ...request, flow } };
  const isForm = typeof flow.startUrl !== 'string';
  if (urls !== undefined && (isForm || request.rows !== undefined)) {
    const message = 'these cannot be used with `rows` or form instructions. Give `rows` alone.';
    throw invalidInput('run', [{ path: 'urls', message }]);
  }
  if (isForm) return { type: 'flow', request: { ...request, flow: { ...flow, url } } };
  const startUrl = URL_VARIABLE.test(String(flow.startUrl)) ? flow.startUrl : '{{url}}';
  const places = Array.isArray(urls)
    ? { rows: urls.map((each) => ({ url: each })) }
    : { variables: { ...(isRecord(request.variables) && request.variables), url } };
  return { type: 'flow', request: { ...request, ...places, flow: { ...flow, startUrl } } };
}
