import type { ReviewOverview, Topic } from 'gannet-scraper/client';
import { ChevronRight, type LucideIcon, MessageSquareWarning, TrendingDown, TrendingUp } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Tone } from '../ui/badge.js';
import { count, formatNumber } from '../ui/format.js';
import { Notice } from '../ui/states.js';
import { businessHref, type Scope } from './scope.js';

const MAX_FINDINGS = 3;

type Finding = { topic: Topic; icon: LucideIcon; tone: Tone; title: string; detail: string };

/** What matters most, in a sentence each: what is getting worse, what draws most complaints, what is mending. */
export function Findings({ scope, overview }: { scope: Scope; overview: ReviewOverview }): ReactNode {
  const findings = findingsOf(overview.topics).slice(0, MAX_FINDINGS);
  if (overview.topics.length === 0)
    return (
      <Notice title="No review is classified yet">
        Topics and issues come from classified text. Collect again with classifying on. Without a language
        model, only English is read.
      </Notice>
    );
  if (findings.length === 0) return <Notice tone="good" title="Nobody has complained" />;
  return (
    <ul className="findings" aria-label="Findings">
      {findings.map(({ topic: { code, open_issues }, icon: Icon, tone, title, detail }) => (
        <li key={code} data-tone={tone}>
          <Link href={businessHref(scope, { tab: open_issues > 0 ? 'issues' : 'reviews', code })}>
            <span className="toned-icon">
              <Icon />
            </span>
            <span>
              <strong>{title}</strong>{' '}
              <span className="muted small">
                {detail}
                {open_issues > 0 && ` ${count(open_issues, 'issue is', 'issues are')} open.`}
              </span>
            </span>
            <ChevronRight />
          </Link>
        </li>
      ))}
    </ul>
  );
}

function findingsOf(topics: Topic[]): Finding[] {
  const rise = (topic: Topic): number => topic.recent_negative_spans - topic.previous_negative_spans;
  const moving = (trend: Topic['trend']): Topic[] =>
    topics.filter((topic) => topic.trend === trend).sort((a, b) => Math.abs(rise(b)) - Math.abs(rise(a)));
  const sorest = topics.toSorted((a, b) => b.negative_spans - a.negative_spans).slice(0, 1);
  return [
    ...moving('worse').map(worsening),
    ...sorest
      .filter(({ negative_spans, trend }) => negative_spans > 0 && (trend ?? 'steady') === 'steady')
      .map(sore),
    ...moving('better').map(mending),
  ];
}

const changeOf = ({ recent_negative_spans, previous_negative_spans }: Topic): string =>
  `Complaints went from ${formatNumber(previous_negative_spans)} to ${formatNumber(recent_negative_spans)} in 90 days.`;

const worsening = (topic: Topic): Finding => ({
  topic,
  icon: TrendingDown,
  tone: 'bad',
  title: `${topic.name} is getting worse, and ${topic.owner_team} owns it`,
  detail: changeOf(topic),
});

const sore = (topic: Topic): Finding => ({
  topic,
  icon: MessageSquareWarning,
  tone: 'warn',
  title: `${topic.name} draws the most complaints, and ${topic.owner_team} owns it`,
  detail: `${count(topic.negative_spans, 'complaint')} in ${count(topic.total_spans, 'mention')}.`,
});

const mending = (topic: Topic): Finding => ({
  topic,
  icon: TrendingUp,
  tone: 'good',
  title: `${topic.name} is getting better`,
  detail: changeOf(topic),
});
