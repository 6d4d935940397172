import type { LogLine, RowResult } from 'gannet-scraper/client';

type Artifact = NonNullable<RowResult['artifacts']>[number];

export type Step = {
  seq: number;
  label: string;
  path?: string;
  status: string;
  durationMs?: number;
  screenshot?: Artifact;
};

/**
 * The steps of a run in order, from its lines of the log with the newest first. A run's lines are
 * saved together, so those with an earlier time are of an attempt before.
 */
export function stepsOf(lines: LogLine[], run: Pick<RowResult, 'artifacts'>): Step[] {
  const shots = run.artifacts?.filter(({ kind }) => kind === 'screenshot') ?? [];
  // A loop's steps share their names, and the log keeps only the last, so they are paired from the end.
  const take = (ending: string): Artifact | undefined => {
    const index = shots.findLastIndex(({ name }) => name.replace(/^\d+-/, '') === ending);
    return index < 0 ? undefined : shots.splice(index, 1)[0];
  };
  const steps = lines
    .filter(({ at }) => at === lines[0]?.at)
    .map(({ seq, level, message, fields = {} }): Step => {
      const {
        path,
        type,
        status = level === 'info' ? 'completed' : 'failed',
        durationMs,
      } = fields as Partial<Step> & { type?: string };
      const ending = path === 'startUrl' ? 'start' : `${path}-${type}`.replace(/\W+/g, '-');
      const screenshot = status === 'completed' ? take(`${ending}.png`) : undefined;
      return { seq, label: type ?? message, path, status, durationMs, screenshot };
    });
  return steps.reverse();
}
