import { groupBy } from '../../core/index.js';
import type { CodeFigures, Grain, IssueFigures, ReviewTotalRow } from '../../store/index.js';
import { OPEN_STATES } from '../issues/states.js';
import { dayText, timeText } from '../records/days.js';
import { sumReviews } from './counters.js';
import { MAX_TIMELINE_PERIODS, TREND_DAYS } from './limits.js';
import { startOf } from './periods.js';
import type { ReviewOverview, Topic } from './schema.js';
import { boundsOf, countIssues, countSpans, Selection } from './selection.js';
import { periodStandingOf, standingOf } from './standing.js';

/** Chance alone gives a change this large in either direction about one time in twenty. */
const TELLING_DEVIATIONS = 2;

/** `read` counts the reviews that have been classified, and `spans` has their complaints. */
type Window = { read: number; spans: Map<string, CodeFigures[]> };

export async function overviewOf(selection: Selection, granularity: Grain): Promise<ReviewOverview> {
  const { figures, filter } = selection;
  const [rows, period, issues] = await Promise.all([
    selection.reviewsBy(granularity),
    selection.period(),
    figures.issuesBySubcode({ businessId: filter.business_id, states: OPEN_STATES }),
  ]);
  return {
    generated_at: timeText(Date.now()),
    period,
    ...standingOf(sumReviews(rows), countIssues(issues, '')),
    topics: await topicsOf(selection, issues),
    granularity,
    ...timelineOf(rows, granularity),
  };
}

function timelineOf(rows: ReviewTotalRow[], grain: Grain): Pick<ReviewOverview, 'timeline' | 'earlier_to'> {
  const periods = groupBy(rows, ({ start }) => startOf(start, grain));
  const starts = [...periods.keys()];
  const timeline: ReviewOverview['timeline'] = [];
  const [first = 0, last = -1] = [starts.at(0), starts.at(-1)];
  for (let start = last; start >= first; start = startOf(start - 1, grain)) {
    const bounds = boundsOf(start, grain);
    if (timeline.length === MAX_TIMELINE_PERIODS)
      return { timeline: timeline.reverse(), earlier_to: bounds.period_end };
    timeline.push(Object.assign(bounds, periodStandingOf(sumReviews(periods.get(start) ?? []))));
  }
  return { timeline: timeline.reverse() };
}

async function topicsOf(selection: Selection, open: IssueFigures[]): Promise<Topic[]> {
  const { taxonomy, routing } = selection.context;
  const extent = await selection.extent();
  if (!extent) return [];
  const [spans, recent, previous] = await Promise.all([
    selection.spans(),
    windowOf(selection, extent.last),
    windowOf(selection, extent.last - TREND_DAYS),
  ]);
  const topics = [...groupBy(spans, ({ code }) => code)].map(([code, rows]) => {
    const [now = 0, before = 0] = [recent, previous].map((window) =>
      countSpans(window.spans.get(code) ?? [], 'V-'),
    );
    return {
      code,
      name: taxonomy.nameOf(code) ?? code,
      owner_team: routing.ownerOf(code),
      total_spans: countSpans(rows),
      positive_spans: countSpans(rows, 'V+'),
      negative_spans: countSpans(rows, 'V-'),
      open_issues: countIssues(open, code),
      trend:
        recent.read > 0 && previous.read > 0
          ? trendOf(now, before, recent.read / (recent.read + previous.read))
          : null,
      recent_negative_spans: now,
      previous_negative_spans: before,
    };
  });
  return topics.sort((a, b) => b.total_spans - a.total_spans || (a.code < b.code ? -1 : 1));
}

async function windowOf({ context, filter }: Selection, lastDay: number): Promise<Window> {
  const window = new Selection(context, {
    ...filter,
    from: dayText(lastDay - TREND_DAYS + 1),
    to: dayText(lastDay),
  });
  const [{ positive, negative, mixed, neutral }, spans] = await Promise.all([
    window.reviews(),
    window.spans('V-'),
  ]);
  return { read: positive + negative + mixed + neutral, spans: groupBy(spans, ({ code }) => code) };
}

/** If nothing had changed, the recent days would have the same `share` of the complaints as of the reviews. */
function trendOf(recent: number, previous: number, share: number): Topic['trend'] {
  const all = recent + previous;
  const excess = recent - all * share;
  if (Math.abs(excess) <= TELLING_DEVIATIONS * Math.sqrt(all * share * (1 - share))) return 'steady';
  return excess > 0 ? 'worse' : 'better';
}
