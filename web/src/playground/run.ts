import { type UseQueryResult, useQuery } from '@tanstack/react-query';
import type { GannetClient, Job, Page } from 'gannet-scraper/client';
import type { Call, Learning } from './calls.js';
import type { Plan } from './plan.js';

type Sent<Kind, Answer> = Plan & { kind: Kind; id: number; answer: Promise<Answer>; stop: () => void };

export type PageRun = Sent<'page', Page> & { screenshotAnswer?: Promise<Page> };

/** A plan that has been sent. It holds its answers, so that showing it again sends nothing. */
export type Run = PageRun | Sent<'job', Job> | Sent<'recipe', Learning>;

let runCount = 0;

export function startRun(gannet: GannetClient, plan: Plan): Run {
  const controller = new AbortController();
  const run = { id: ++runCount, stop: () => controller.abort() };
  const send = <Answer>(call: Call<Answer>): Promise<Answer> => held(call.send(gannet, controller.signal));
  if (plan.kind === 'job') return { ...plan, ...run, answer: send(plan.call) };
  if (plan.kind === 'recipe') return { ...plan, ...run, answer: send(plan.call) };
  const { call, screenshot } = plan;
  const answer = send(call);
  const screenshotAnswer =
    screenshot && held(answer.then((page) => (page.status === 'ok' ? send(screenshot) : page)));
  return { ...plan, ...run, answer, screenshotAnswer };
}

export function useAnswer<Answer>(name: string | number, answer: Promise<Answer>): UseQueryResult<Answer> {
  return useQuery({
    queryKey: ['playground', name],
    queryFn: () => answer,
    staleTime: Infinity,
    structuralSharing: false,
  });
}

/** A failure goes to whoever shows the answer, which may be much later. */
function held<Answer>(answer: Promise<Answer>): Promise<Answer> {
  answer.catch(() => undefined);
  return answer;
}
