// The work around model calls that runs in the worker threads. Pages come as packed sources.
import { type HtmlDocument, readSource, type Source } from '../../content/index.js';
import {
  type Answer,
  attestAnswer,
  type BriefOptions,
  briefOf,
  type Extraction,
  type Imitation,
  imitate,
  type Layout,
  layoutOf,
  type PageBrief,
  type Replay,
  replayAs,
} from '../../extract/index.js';
import type { ModelSpec, Recipe } from '../../extract/schema.js';
import type { JsonSchema } from '../../model/schema.js';
import { unpack } from '../pages/packing.js';

type Of<Rest = object> = { source: Uint8Array } & Rest;

const documentOf = async (source: Uint8Array): Promise<HtmlDocument> =>
  readSource(await unpack<Source>(source));

export async function brief({ source, options }: Of<{ options: BriefOptions }>): Promise<PageBrief> {
  return briefOf(await documentOf(source), options);
}

export async function attest({
  source,
  data,
  spec,
}: Of<{ data: unknown; spec: ModelSpec }>): Promise<Extraction> {
  return attestAnswer(await documentOf(source), data, spec);
}

export async function layout({ source }: Of): Promise<Layout> {
  return layoutOf(await documentOf(source));
}

export async function replay({
  source,
  recipe,
  schema,
}: Of<{ recipe: Recipe; schema: JsonSchema }>): Promise<Replay> {
  return replayAs(await documentOf(source), recipe, schema);
}

export async function learn({
  samples,
  schema,
}: {
  samples: Of<{ answer: Answer }>[];
  schema: JsonSchema;
}): Promise<Imitation> {
  const pages = samples.map(async ({ source, answer }) => ({ document: await documentOf(source), answer }));
  return imitate(await Promise.all(pages), schema);
}
