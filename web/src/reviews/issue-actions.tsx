import type { DeclineReason, Issue, IssueState } from 'gannet-scraper/client';
import { type ReactNode, useState } from 'react';
import { DialogButton, FormDialog } from '../ui/acts.js';
import { Button } from '../ui/button.js';
import { Select, TextField } from '../ui/fields.js';
import { useUrt } from './scope.js';
import { DECLINE_REASONS, optionsOf, RESOLUTIONS, type ResolutionType } from './words.js';

const MIN_SUMMARY_CHARACTERS = 10;

type Move = { to: IssueState; verb: string; effect: string };

/** The step forward comes last, where the main button is. */
const MOVES: Move[] = [
  { to: 'DECLINED', verb: 'Decline', effect: 'It is closed for good. A later complaint raises a new issue.' },
  { to: 'REOPENED', verb: 'Reopen', effect: 'Its clocks start again, and its priority rises.' },
  { to: 'ACKNOWLEDGED', verb: 'Acknowledge', effect: 'This says that its owner has seen it.' },
  {
    to: 'IN_PROGRESS',
    verb: 'Start work',
    effect: 'An update is then due at intervals, until it is resolved.',
  },
  { to: 'RESOLVED', verb: 'Resolve', effect: 'Later praise verifies it, and a later complaint reopens it.' },
  {
    to: 'VERIFIED',
    verb: 'Verify',
    effect: 'This says that the resolution worked, without waiting for praise.',
  },
];

/** The transitions that the server allows now. */
export function IssueActions({ issue }: { issue: Issue }): ReactNode {
  const [move, setMove] = useState<Move>();
  return (
    <>
      <DialogButton dialog={(close) => <AssignDialog issue={issue} onClose={close} />}>Assign</DialogButton>
      {MOVES.filter(({ to }) => issue.allowed_transitions.includes(to)).map((one) => {
        const variant = one.to === 'DECLINED' || one.to === 'REOPENED' ? 'secondary' : 'primary';
        // Keyed by its look, the next step's button is the same one, and so gets the focus back.
        return (
          <Button key={variant} variant={variant} onPress={() => setMove(one)}>
            {one.verb}
          </Button>
        );
      })}
      {move && <MoveDialog issue={issue} move={move} onClose={() => setMove(undefined)} />}
    </>
  );
}

type DialogProps = { issue: Issue; onClose: () => void };

function MoveDialog({ issue, move: { to, verb, effect }, onClose }: DialogProps & { move: Move }): ReactNode {
  const { urt } = useUrt();
  const [text, setText] = useState('');
  const [type, setType] = useState<ResolutionType>('fix');
  const [reason, setReason] = useState<DeclineReason>('DEC-NAR');
  const isResolving = to === 'RESOLVED';
  const send = (): Promise<Issue> =>
    urt.issues.transition(issue.issue_id, {
      to_state: to,
      ...(isResolving
        ? { resolution: { resolution_type: type, resolution_summary: text.trim() } }
        : { notes: text.trim() || undefined }),
      ...(to === 'DECLINED' && { decline_reason: reason }),
    });
  const faultOf = (summary: string): string | undefined =>
    isResolving && summary.trim().length < MIN_SUMMARY_CHARACTERS
      ? `Say what was done, in ${MIN_SUMMARY_CHARACTERS} characters or more.`
      : undefined;
  return (
    <FormDialog title={`${verb}: ${issue.issue_id}`} submitLabel={verb} onSubmit={send} onClose={onClose}>
      <p className="muted">{effect}</p>
      {isResolving && (
        <Select label="Kind of resolution" options={optionsOf(RESOLUTIONS)} value={type} onChange={setType} />
      )}
      {to === 'DECLINED' && (
        <Select label="Reason" options={optionsOf(DECLINE_REASONS)} value={reason} onChange={setReason} />
      )}
      <TextField
        label={isResolving ? 'What was done' : 'Note (optional)'}
        rows={3}
        value={text}
        onChange={setText}
        validate={faultOf}
      />
    </FormDialog>
  );
}

function AssignDialog({ issue, onClose }: DialogProps): ReactNode {
  const { urt } = useUrt();
  const [team, setTeam] = useState(issue.owner_team);
  const [person, setPerson] = useState(issue.owner_individual ?? '');
  const send = (): Promise<Issue> =>
    urt.issues.update(issue.issue_id, { owner_team: team.trim(), owner_individual: person.trim() });
  return (
    <FormDialog title={`Assign: ${issue.issue_id}`} submitLabel="Assign" onSubmit={send} onClose={onClose}>
      <TextField label="Team" value={team} onChange={setTeam} isRequired />
      <TextField label="Person (optional)" value={person} onChange={setPerson} />
    </FormDialog>
  );
}
