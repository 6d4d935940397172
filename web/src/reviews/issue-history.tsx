import type { Issue, IssueHistory } from 'gannet-scraper/client';
import type { ReactNode } from 'react';
import { useSession } from '../app/session.js';
import { Time } from '../ui/time.js';
import { Card } from '../ui/view.js';
import { DECLINE_REASONS, RESOLUTIONS, STATES } from './words.js';

export function History({ issue }: { issue: Issue }): ReactNode {
  const { key } = useSession();
  return (
    <Card title="History">
      <ol className="issue-history" aria-label="History">
        {issue.state_history?.toReversed().map((entry) => (
          <li key={entry.history_id} data-tone={STATES[entry.to_state].tone}>
            <p>
              <strong>{STATES[entry.to_state].label}</strong>{' '}
              <span className="muted small">
                {causeOf(entry, key.id)}, <Time iso={entry.transitioned_at} />
              </span>
            </p>
            {entry.to_state === 'DECLINED' && issue.decline_reason && (
              <p>{DECLINE_REASONS[issue.decline_reason]}</p>
            )}
            {entry.resolution && (
              <p className="written">
                {RESOLUTIONS[entry.resolution.resolution_type ?? 'fix']}{' '}
                <code>{entry.resolution.resolution_code}</code> {entry.resolution.resolution_summary}
              </p>
            )}
            {entry.notes && <p className="muted written">{entry.notes}</p>}
          </li>
        ))}
      </ol>
    </Card>
  );
}

function causeOf({ actor_type, actor_id, trigger_span_id }: IssueHistory, ownKey: string): string {
  if (actor_type === 'user') return actor_id === ownKey ? 'by you' : `by ${actor_id}`;
  return trigger_span_id ? 'by a review' : 'by Gannet';
}
