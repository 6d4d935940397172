import type { Schedule } from 'gannet-scraper/client';
import { type ReactNode, useState } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { useGannet } from '../app/session.js';
import { FormDialog } from '../ui/acts.js';
import { Checkbox, Select, TextField } from '../ui/fields.js';
import { useJobFields } from './job-fields.js';
import { cronInWords } from './schedule-parts.js';

const DAILY = '0 9 * * *';
const OFTEN = [
  { id: '0 * * * *', label: 'Every hour' },
  { id: DAILY, label: 'Every day' },
  { id: '0 9 * * MON-FRI', label: 'Every weekday' },
  { id: '0 9 * * MON', label: 'Every week' },
];

type Settings = Pick<Schedule, 'name' | 'cron' | 'timezone' | 'trackChanges' | 'ignore'>;

export function NewScheduleDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { schedules } = useGannet();
  const job = useJobFields();
  const [webhook, setWebhook] = useState('');
  const { timeZone: timezone } = Intl.DateTimeFormat().resolvedOptions();
  const { name, rest, settings } = useSettingsFields({
    name: null,
    cron: DAILY,
    timezone,
    trackChanges: true,
    ignore: [],
  });
  const create = async (): Promise<Schedule> =>
    schedules.create({
      ...settings,
      job: job.request(),
      webhook: webhook.trim() ? { url: webhook.trim() } : undefined,
    });
  return (
    <FormDialog
      title="New schedule"
      submitLabel="Make the schedule"
      onClose={onClose}
      onSubmit={create}
      onDone={({ id }) => navigate(`/schedules/${id}`)}
    >
      {name}
      {job.fields}
      {rest}
      <TextField
        label="Webhook"
        type="url"
        description={`Optional. It hears of ${settings.trackChanges ? 'changes' : 'each job’s end'}.`}
        value={webhook}
        onChange={setWebhook}
      />
    </FormDialog>
  );
}

/** The job is not offered, as the server shows it only without its secrets. */
export function EditScheduleDialog({
  schedule,
  onClose,
}: {
  schedule: Schedule;
  onClose: () => void;
}): ReactNode {
  const { schedules } = useGannet();
  const { name, rest, settings } = useSettingsFields(schedule);
  return (
    <FormDialog
      title="Edit the schedule"
      submitLabel="Save"
      onClose={onClose}
      onSubmit={() => schedules.update(schedule.id, settings)}
    >
      {name}
      {rest}
    </FormDialog>
  );
}

function useSettingsFields(first: Settings): { name: ReactNode; rest: ReactNode; settings: Settings } {
  const [name, setName] = useState(first.name ?? '');
  const [cron, setCron] = useState(first.cron);
  const [timezone, setTimezone] = useState(first.timezone);
  const [trackChanges, setTrackChanges] = useState(first.trackChanges);
  const [ignore, setIgnore] = useState(first.ignore.join(', '));
  const often = OFTEN.some(({ id }) => id === cron)
    ? OFTEN
    : [...OFTEN, { id: cron, label: 'As the expression says' }];
  const zones = [...new Set(['UTC', first.timezone, ...Intl.supportedValuesOf('timeZone')])];
  return {
    settings: {
      name: name.trim() || null,
      cron: cron.trim(),
      timezone,
      trackChanges,
      ignore: ignore
        .split(',')
        .map((path) => path.trim())
        .filter(Boolean),
    },
    name: <TextField label="Name" maxLength={200} autoFocus value={name} onChange={setName} />,
    rest: (
      <>
        <div className="columns form-pairs">
          <Select label="How often" options={often} value={cron} onChange={setCron} />
          <TextField
            label="Cron expression"
            description={cronInWords(cron) ?? 'Minute, hour, day, month and weekday.'}
            isCode
            isRequired
            value={cron}
            onChange={setCron}
          />
        </div>
        <Select
          label="Time zone"
          options={zones.map((id) => ({ id, label: id }))}
          value={timezone}
          onChange={setTimezone}
        />
        <Checkbox
          label="Compare each run with the one before"
          isSelected={trackChanges}
          onChange={setTrackChanges}
        />
        {trackChanges && (
          <TextField
            label="Fields to ignore"
            description="Optional. JSON Pointers, with commas between."
            placeholder="/data/views"
            isCode
            value={ignore}
            onChange={setIgnore}
          />
        )}
      </>
    ),
  };
}
