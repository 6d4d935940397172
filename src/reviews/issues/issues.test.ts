import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { DAY_MS, HOUR_MS, inDays, openTestDesk, type TestDesk } from '../../../test/support/desk.js';
import { tempDir } from '../../../test/support/scoped.js';
import builtIn from '../routing/routing.json' with { type: 'json' };
import { RoutingTable } from '../routing/routing-table.js';
import { idOf, nextSerial } from './numbers.js';
import { sweepIssues } from './sweep.js';

const routing = await RoutingTable.load();
const wait = (desk: TestDesk, ms: number) => sweepIssues(desk.store, routing, Date.now() + ms);
const states = async (desk: TestDesk) => (await desk.allIssues()).map(({ state }) => state);

async function deskWithIssue(span = {}) {
  const desk = await openTestDesk();
  const first = await desk.say(span);
  const [{ issue_id: id }] = await desk.allIssues();
  return { desk, id, first };
}

describe('complaints', () => {
  test('gather by subcode, business and entity', async () => {
    const desk = await openTestDesk();
    await desk.say();
    await desk.say({ intensity: 'I3', confidence_score: 0.8 });
    await desk.say({ entity_reference: 'The  Terrace' });
    await desk.say({ entity_reference: 'terrace' });
    await desk.say({ review: { business_id: 'inn' } });
    await desk.say({ primary_code: 'E4.01', intensity: 'I3' });
    for (const other of [{ valence: 'V+' }, { valence: 'V+-' }, { primary_code: 'J1' }])
      await desk.say(other);
    expect(await desk.allIssues()).toMatchObject([
      {
        span_count: 2,
        max_intensity: 'I3',
        priority_score: 6.77,
        confidence_score: 0.9,
        sla: { priority: 'high' },
      },
      { span_count: 2, entity_reference: 'The  Terrace', owner_team: 'operations' },
      { span_count: 1, business_id: 'inn', priority_score: 2, sla: { priority: 'normal' } },
      { owner_team: 'safety', priority_score: 8, sla: { priority: 'critical' } },
    ]);
  });

  test('follow their span when it is changed, moved or deleted', async () => {
    const { desk, id, first } = await deskWithIssue({ intensity: 'I3' });
    const second = await desk.say();
    await desk.spans.update(first.span_id, { intensity: 'I1' });
    expect(await desk.issues.get(id)).toMatchObject({ span_count: 2, max_intensity: 'I2' });
    await desk.spans.update(first.span_id, { primary_code: 'J1.01' });
    await desk.reviews.update(second.review_id, { business_id: 'inn' });
    await desk.reviews.delete(first.review_id);
    await desk.say({ review: { review_date: '2020-01-01' } });
    expect(await desk.allIssues()).toMatchObject([
      { state: 'DECLINED', decline_reason: 'DEC-OLD' },
      { state: 'DECLINED', primary_subcode: 'J1.01' },
      { state: 'DETECTED', business_id: 'inn' },
      { state: 'DETECTED', business_id: 'cafe' },
    ]);
  });

  test('join a declined issue if they were written before that, and else raise a new one', async () => {
    const { desk, id } = await deskWithIssue();
    await desk.issues.transition(id, { to_state: 'DECLINED' });
    await desk.say({ review: { review_date: inDays(-3) } });
    await desk.say();
    expect(await desk.allIssues()).toMatchObject([
      { state: 'DECLINED', span_count: 2 },
      { state: 'DETECTED', span_count: 1 },
    ]);
  });

  test('that a person makes an issue of are not counted in a second one', async () => {
    const { desk, id, first } = await deskWithIssue();
    const request = { primary_subcode: 'J1.02', span_ids: [first.span_id], owner_team: 'kitchen' };
    expect(await desk.issues.create(request)).toMatchObject({
      issue_id: id,
      owner_team: 'kitchen',
      span_count: 1,
    });
    expect((await desk.issues.create(request)).issue_id).not.toBe(id);
  });
});

describe('a resolved issue', () => {
  test('is verified by later praise, and reopened by a later complaint', async () => {
    const { desk, id } = await deskWithIssue();
    await desk.resolve(id);
    const praise = await desk.say({ valence: 'V+', comparative: 'CR-B' });
    expect((await desk.issues.get(id)).resolution).toMatchObject({
      verified_by_span_id: praise.span_id,
      verification_method: 'cr_b',
    });
    const again = await desk.say();
    const issue = await desk.issues.get(id, { include_history: true });
    expect(issue).toMatchObject({ state: 'REOPENED', reopen_count: 1, span_count: 2, priority_score: 5.08 });
    expect(issue.resolved_at).toBeUndefined();
    expect(issue.state_history?.slice(3)).toMatchObject([
      { to_state: 'RESOLVED', actor_type: 'user', resolution: { resolved_by: 'alice' } },
      { to_state: 'VERIFIED', trigger_type: 'span', trigger_span_id: praise.span_id },
      { from_state: 'VERIFIED', to_state: 'REOPENED', trigger_span_id: again.span_id },
    ]);
  });

  test('is reopened by the same complaint, whatever a person has called its entity', async () => {
    const { desk, id } = await deskWithIssue();
    await desk.issues.update(id, { entity_reference: 'Downtown location' });
    await desk.resolve(id);
    await desk.say({ entity_reference: 'Airport location' });
    expect(await states(desk)).toEqual(['RESOLVED', 'DETECTED']);
    await desk.say();
    expect(await states(desk)).toEqual(['REOPENED', 'DETECTED']);
  });

  test('is not moved by old reviews that arrive late, or by praise of something else', async () => {
    const { desk, id } = await deskWithIssue({ entity_reference: 'bar' });
    await desk.resolve(id);
    const review = { review_date: inDays(-1) };
    await desk.say({ entity_reference: 'bar', review });
    await desk.say({ valence: 'V+', review });
    await desk.say({ valence: 'V+', entity_reference: 'terrace' });
    await desk.say({ valence: 'V+', primary_code: 'J1.01' });
    await desk.say({ valence: 'V+', review: { business_id: 'inn' } });
    expect(await desk.allIssues()).toMatchObject([{ state: 'RESOLVED', span_count: 2 }]);
    await desk.say({ valence: 'V+', review: { review_date: inDays(0) } });
    expect(await states(desk)).toEqual(['VERIFIED']);
  });

  test('is verified by a whole window without a recurrence', async () => {
    const { desk, id } = await deskWithIssue();
    await desk.issues.update(id, { verification_window_days: 30 });
    await desk.resolve(id);
    await wait(desk, 29 * DAY_MS);
    expect(await states(desk)).toEqual(['RESOLVED']);
    await wait(desk, 31 * DAY_MS);
    expect((await desk.issues.get(id)).resolution?.verification_method).toBe('time_based');
  });
});

test('an issue allows the transitions of the contract and no others', async () => {
  const allowed = {
    DETECTED: 'ACKNOWLEDGED DECLINED',
    STALE: 'ACKNOWLEDGED DECLINED',
    ACKNOWLEDGED: 'IN_PROGRESS DECLINED',
    IN_PROGRESS: 'RESOLVED DECLINED',
    RESOLVED: 'VERIFIED REOPENED',
    VERIFIED: 'REOPENED',
    REOPENED: 'IN_PROGRESS DECLINED',
    DECLINED: '',
  };
  const { desk, id } = await deskWithIssue();
  for (const [state, next] of Object.entries(allowed)) {
    if (state === 'STALE') await wait(desk, 31 * DAY_MS);
    else if (state !== 'DETECTED') await desk.issues.transition(id, { to_state: state });
    const issue = await desk.issues.get(id);
    expect([issue.state, issue.allowed_transitions.join(' ')]).toEqual([state, next]);
    for (const to_state of Object.keys(allowed).filter((other) => !next.includes(other)))
      await expect(desk.issues.transition(id, { to_state })).rejects.toMatchObject({ code: 'conflict' });
  }
});

test.each([
  [{ decline_reason: 'DEC-POL', notes: 'Duplicate' }, 'DEC-POL'],
  [{ notes: 'Closing as dec-oos.' }, 'DEC-OOS'],
  [{ notes: 'External factor - weather related' }, 'DEC-EXT'],
  [{ notes: 'Not a duplicate, but no.' }, undefined],
])('declining with %o gives the reason %s', async (given, reason) => {
  const { desk, id } = await deskWithIssue();
  expect((await desk.issues.transition(id, { to_state: 'DECLINED', ...given })).decline_reason).toBe(reason);
});

test("the 10,000th issue of a year takes the next year's first number, which that year then skips", () => {
  const after = (last: number, year: number) => idOf('ISSUE', nextSerial(last, Date.UTC(year, 5)));
  expect([after(0, 2026), after(20260042, 2027), after(20269999, 2026), after(20270001, 2027)]).toEqual([
    'ISSUE-2026-0001',
    'ISSUE-2027-0001',
    'ISSUE-2027-0001',
    'ISSUE-2027-0002',
  ]);
});

describe('SLA clocks', () => {
  const brief = ({ event_type, data }) => `${event_type} ${data.sla_type} ${data.threshold_percent}`;

  test('warn, breach and turn critical once each, and stop when their step is done', async () => {
    const { desk, id } = await deskWithIssue({ intensity: 'I3' });
    const heard = await desk.listen('sla.warning', 'sla.breach', 'sla.critical');
    for (const hours of [2.9, 3.1, 3.2, 4.1]) await wait(desk, hours * HOUR_MS);
    expect((await heard()).map(brief)).toEqual([
      'sla.warning initial_response 75',
      'sla.breach initial_response 100',
    ]);
    expect((await heard())[1].data).toMatchObject({
      hours_elapsed: 4.1,
      hours_allowed: 4,
      issue: { sla: { escalated_to: 'operations_director' } },
    });
    await desk.issues.transition(id, { to_state: 'ACKNOWLEDGED' });
    await wait(desk, 19 * HOUR_MS);
    expect((await heard()).slice(2).map(brief)).toEqual([
      'sla.warning update 75',
      'sla.breach update 100',
      'sla.critical update 200',
      'sla.warning resolution 75',
    ]);
    expect((await desk.issues.update(id, {})).sla.clocks).toMatchObject([
      { sla_type: 'update', status: 'on_time' },
      { sla_type: 'resolution', status: 'warning' },
    ]);
    await desk.resolve(id);
    await wait(desk, 100 * HOUR_MS);
    expect(await heard()).toHaveLength(6);
  });

  test('tighten when a stronger complaint joins', async () => {
    const { desk, id } = await deskWithIssue({ intensity: 'I1' });
    const hours = async () =>
      (await desk.issues.get(id)).sla.clocks.map(({ hours_allowed }) => hours_allowed);
    expect(await hours()).toEqual([72, 336]);
    await desk.say({ intensity: 'I3' });
    expect(await hours()).toEqual([4, 24]);
  });
});

describe("an operator's routing table", () => {
  function load(changes: object) {
    const file = join(tempDir(), 'routing.json');
    writeFileSync(file, `\uFEFF// Ours\n${JSON.stringify({ ...builtIn, ...changes })}`);
    return RoutingTable.load(file);
  }

  test('replaces owners and urgency, the longest code first', async () => {
    const table = await load({
      owners: { ...builtIn.owners, 'J1.02': 'finance' },
      urgency: { J: 3, J1: -3 },
    });
    expect([table.ownerOf('J1.02'), table.ownerOf('J1.01')]).toEqual(['finance', 'operations']);
    expect([table.slaOf('J2.01', 'I2').priority, table.slaOf('J1.01', 'I2').priority]).toEqual([
      'critical',
      'low',
    ]);
  });

  test('is refused with each fault named', async () => {
    await expect(load({ owners: { O: 'produce', j1: 'product' } })).rejects.toThrow(
      /owners\.j1: this is no code.*owners\.O: "produce" is not among the teams.*product.*owners\.P: missing/s,
    );
  });
});
