import { useQueryClient } from '@tanstack/react-query';
import type { Scraper } from 'gannet-scraper/client';
import { Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { useGannet } from '../app/session.js';
import { FormDialog } from '../ui/acts.js';
import { ConfirmButton } from '../ui/dialog.js';
import { Checkbox, Select, TextField } from '../ui/fields.js';
import { count } from '../ui/format.js';
import { faultOfJson } from '../ui/json-object.js';
import { PercentField } from './version-dialogs.js';
import { stableOf } from './versions.js';

const VARIANTS = [
  { id: 'canary', label: 'Canary' },
  { id: 'beta', label: 'Beta' },
] as const;

type Props = { scraper: Scraper; onClose: () => void };

const ownerOf = ({ client }: Scraper): { client?: string } => ({ client: client ?? undefined });

export function SettingsDialog({ scraper, onClose }: Props): ReactNode {
  const { scrapers } = useGannet();
  const [description, setDescription] = useState(scraper.description ?? '');
  const [autoPromote, setAutoPromote] = useState(scraper.autoPromote);
  const [canaryPercent, setCanaryPercent] = useState(scraper.canaryPercent);
  const save = (): Promise<Scraper> =>
    scrapers.update(
      scraper.name,
      { description: description.trim() || null, autoPromote, canaryPercent },
      ownerOf(scraper),
    );
  return (
    <FormDialog title="Settings" submitLabel="Save" onClose={onClose} onSubmit={save}>
      <TextField
        label="Description"
        maxLength={1000}
        rows={2}
        value={description}
        onChange={setDescription}
      />
      <PercentField
        label="Traffic for a mended recipe"
        max={100}
        value={canaryPercent}
        onChange={setCanaryPercent}
      >
        When a redesign breaks the recipe, a mended one enters as a canary.
      </PercentField>
      <Checkbox
        label="Promote a mended recipe once it does better"
        isSelected={autoPromote}
        onChange={setAutoPromote}
      />
    </FormDialog>
  );
}

export function AddVersionDialog({ scraper, onClose }: Props): ReactNode {
  const { scrapers } = useGannet();
  const [version, setVersion] = useState('');
  const [variant, setVariant] = useState<(typeof VARIANTS)[number]['id']>('canary');
  const [definition, setDefinition] = useState('');
  const [trafficPercent, setPercent] = useState(0);
  const add = (): Promise<Scraper> =>
    scrapers.addVersion(
      scraper.name,
      { ...JSON.parse(definition), version: version.trim() || undefined, variant, trafficPercent },
      ownerOf(scraper),
    );
  return (
    <FormDialog title="Add a version" submitLabel="Add" onClose={onClose} onSubmit={add}>
      <TextField
        label="Definition"
        description="One of flow, recipe and builtIn, and any options. Copy another version’s to start from it."
        placeholder={'{ "recipe": { … } }'}
        rows={7}
        isCode
        isRequired
        validate={faultOfJson}
        value={definition}
        onChange={setDefinition}
      />
      <div className="columns form-pairs">
        <TextField label="Version" placeholder="The next number" value={version} onChange={setVersion} />
        <Select label="Enters as" options={VARIANTS} value={variant} onChange={setVariant} />
      </div>
      <PercentField
        label="Share of the traffic"
        max={stableOf(scraper).trafficPercent}
        value={trafficPercent}
        onChange={setPercent}
      />
    </FormDialog>
  );
}

export function DeleteScraper({ scraper }: { scraper: Scraper }): ReactNode {
  const { scrapers } = useGannet();
  const queries = useQueryClient();
  const remove = async (): Promise<void> => {
    await scrapers.delete(scraper.name, ownerOf(scraper));
    queries.removeQueries({ queryKey: ['scrapers'] });
    navigate('/scrapers', { replace: true });
  };
  return (
    <ConfirmButton
      label="Delete scraper"
      question={`Delete ${scraper.name}?`}
      variant="danger"
      icon={Trash2}
      onConfirm={remove}
    >
      It is gone for good, with its {count(scraper.versions.length, 'version')}. Callers and schedules that
      name it will fail. Its jobs stay.
    </ConfirmButton>
  );
}
