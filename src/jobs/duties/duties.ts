// What a serving worker does beside its tasks.
import type { HttpClient } from '../../net/index.js';
import type { Engine, Shift } from '../engine/engine.js';
import { Routine } from '../engine/routine.js';
import type { Duty } from '../extension.js';
import { fireDue } from '../schedules/firing.js';
import { Sender } from '../webhooks/sender.js';
import { followUp } from './follow-up.js';

/** Works on all clients' jobs, `slots` tasks at a time, sends their webhooks and fires their schedules. */
export async function serveWithDuties(
  engine: Engine,
  http: HttpClient,
  slots: number,
  added: Duty[],
): Promise<Shift> {
  const { context } = engine;
  const duties = [
    new Sender({ ...context, http }),
    new Routine(context, 'fire schedules', () => fireDue(engine)),
    new Routine(context, 'follow up a job', (stopping) => followUp(context, stopping)),
    ...added.map(({ purpose, step }) => new Routine(context, purpose, () => step(context.store))),
  ];
  const stopDuties = async (): Promise<void> => void (await Promise.all(duties.map((duty) => duty.stop())));
  return engine.serve(slots, stopDuties).catch(async (error) => {
    await stopDuties();
    throw error;
  });
}
