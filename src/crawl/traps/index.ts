import type { Trail } from '../plan.js';
import { pathFacets, queryFacets } from './facets.js';
import { copiedPages, growingAddresses } from './repetition.js';
import { endlessSeries } from './series.js';
import { sessionParamsOf } from './sessions.js';
import type { Trap, Verdict, Visit } from './trap.js';

export { outlineOf } from './outline.js';

const TRAPS: Trap[] = [growingAddresses, copiedPages, endlessSeries, queryFacets, pathFacets];

/** Judges which of a page's links lead into an endless URL space. */
export function watchForTraps(visit: Visit): { sessionParams: string[]; judge(link: URL): Verdict } {
  const sessionParams = sessionParamsOf(visit);
  const inherited: Trail | undefined = sessionParams.length > 0 ? { sessionParams } : undefined;
  const judges = TRAPS.flatMap((trap) => trap({ ...visit, trail: { ...visit.trail, ...inherited } }) ?? []);
  return {
    sessionParams,
    judge(link): Verdict {
      const all: Verdict = { trail: inherited };
      for (const judge of judges) {
        const verdict = judge(link);
        if (verdict?.cut) return verdict;
        if (verdict?.defer) all.defer = true;
        if (verdict?.trail) all.trail = { ...all.trail, ...verdict.trail };
      }
      return all;
    },
  };
}
