import { useQuery } from '@tanstack/react-query';
import type { Scraper, ScraperVersion } from 'gannet-scraper/client';
import { type ReactNode, useState } from 'react';
import { useGannet } from '../app/session.js';
import { FormDialog } from '../ui/acts.js';
import { CodeBlock } from '../ui/code.js';
import { Dialog } from '../ui/dialog.js';
import { Select } from '../ui/fields.js';
import { Loaded } from '../ui/states.js';
import { stableOf } from './versions.js';

export type VersionProps = { scraper: Scraper; version: ScraperVersion };

type Props = VersionProps & { onClose: () => void };

const PRIORITIES = [
  { id: '0', label: 'All jobs', value: 0 },
  { id: '1', label: 'High and urgent jobs', value: 1 },
  { id: '2', label: 'Urgent jobs', value: 2 },
] as const;

export function TrafficDialog({ scraper, version, onClose }: Props): ReactNode {
  const { scrapers } = useGannet();
  const [trafficPercent, setPercent] = useState(version.trafficPercent);
  const [priority, setPriority] = useState(PRIORITIES[version.minPriority] ?? PRIORITIES[0]);
  const stable = stableOf(scraper);
  const room = stable.trafficPercent + version.trafficPercent;
  const save = (): Promise<Scraper> =>
    scrapers.setTraffic(
      scraper.name,
      version.version,
      { trafficPercent, minPriority: priority.value },
      { client: scraper.client ?? undefined },
    );
  return (
    <FormDialog title={`Traffic of ${version.version}`} submitLabel="Save" onClose={onClose} onSubmit={save}>
      <PercentField label="Share of the traffic" max={room} value={trafficPercent} onChange={setPercent}>
        The stable version, {stable.version}, keeps {room - trafficPercent}%.
      </PercentField>
      <Select
        label="Taken from"
        options={PRIORITIES}
        value={priority.id}
        onChange={(id) => setPriority(PRIORITIES[id])}
      />
    </FormDialog>
  );
}

type PercentProps = {
  label: string;
  max: number;
  value: number;
  onChange: (value: number) => void;
  children?: ReactNode;
};

export function PercentField({ label, max, value, onChange, children }: PercentProps): ReactNode {
  return (
    <div className="field">
      <label className="percent-field">
        <span className="field-label">{label}</span>
        <strong aria-hidden>{value}%</strong>
        <input
          type="range"
          max={max}
          value={value}
          aria-valuetext={`${value}%`}
          onChange={({ target }) => onChange(target.valueAsNumber)}
        />
      </label>
      <span className="field-note">{children}</span>
    </div>
  );
}

export function DefinitionDialog({
  scraper: { name, client },
  version: { version },
  onClose,
}: Props): ReactNode {
  const { scrapers } = useGannet();
  const query = useQuery({
    queryKey: ['definition', name, client, version],
    queryFn: ({ signal }) => scrapers.version(name, version, { client: client ?? undefined, signal }),
  });
  return (
    <Dialog title={`${name} ${version}`} isWide onClose={onClose}>
      <Loaded query={query}>
        {({ flow, recipe, builtIn, options }) => (
          <CodeBlock label="Definition" text={JSON.stringify({ flow, recipe, builtIn, options }, null, 2)} />
        )}
      </Loaded>
    </Dialog>
  );
}
