import { z } from 'zod';
import { type CallContext, estimateTokens, type Model } from '../../model/index.js';
import { MAX_LINKS_OFFERED } from '../limits.js';
import type { Gap } from './gaps.js';
import type { Lead } from './leads.js';

const MAX_CHOSEN = 3;
const MAX_GAPS_NAMED = 40;
const MAX_LINE_LENGTH = 240;

const choiceSchema = z.object({
  links: z
    .array(z.int())
    .describe(`At most ${MAX_CHOSEN} ids, the likeliest first. Empty if no link is promising.`),
});

export type Quest = { prompt?: string; gaps: Gap[]; leads: Lead[] };

/** The model answers with ids, so it cannot make up an address, and no page can slip it one. */
export async function chooseLeads(
  { prompt, gaps, leads }: Quest,
  model: Model,
  call: CallContext,
): Promise<Lead[]> {
  const wanted = [...new Set(gaps.map(({ wanted }) => `- ${wanted}`))].slice(0, MAX_GAPS_NAMED);
  const instructions = [
    'The data lists links of a site. Choose those likeliest to hold, or to lead to, what is still wanted:',
    ...wanted,
    ...(prompt ? [`The research is about this: ${prompt}`] : []),
  ].join('\n');
  const ranked = leads.length > MAX_LINKS_OFFERED ? byRelevance(leads, `${wanted} ${prompt ?? ''}`) : leads;
  let room = model.roomFor({ instructions, schema: choiceSchema });
  const lines = ranked
    .slice(0, MAX_LINKS_OFFERED)
    .map(({ url, text }, id) =>
      `[${id}] ${JSON.stringify(text.slice(0, MAX_LINE_LENGTH / 2))} ${url.href}`.slice(0, MAX_LINE_LENGTH),
    )
    .filter((line) => {
      room -= estimateTokens(line) + 1;
      return room >= 0;
    });
  if (lines.length < leads.length)
    call.operation.warn(
      'links_omitted',
      'The model was not offered every link. Narrow them with includePatterns.',
    );

  const check = ({ links }: { links: number[] }): string[] =>
    links.filter((id) => lines[id] === undefined).map((id) => `no link has the id ${id}`);
  const { links } = await model.ask(
    { instructions, input: lines.join('\n'), schema: choiceSchema, check },
    call,
  );
  return [...new Set(links)].slice(0, MAX_CHOSEN).flatMap((id) => ranked[id] ?? []);
}

/** Links that share words with what is wanted come first, then those nearest to the top of their site. */
function byRelevance(leads: Lead[], wanted: string): Lead[] {
  const stems = [...new Set(wanted.toLowerCase().match(/\p{L}{4,5}/gu))];
  const scoreOf = ({ url, text }: Lead): number => {
    const words = `${text} ${url.pathname}`.toLowerCase();
    return stems.filter((stem) => words.includes(stem)).length - url.pathname.split('/').length / 100;
  };
  const scored = leads.map((lead) => ({ lead, score: scoreOf(lead) }));
  return scored.sort((a, b) => b.score - a.score).map(({ lead }) => lead);
}
