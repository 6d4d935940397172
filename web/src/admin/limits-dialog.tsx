import type { Client } from 'gannet-scraper/client';
import { type ReactNode, useState } from 'react';
import { useGannet } from '../app/session.js';
import { FormDialog } from '../ui/acts.js';
import { TextField } from '../ui/fields.js';

const WHOLE = { pattern: /^\d+$/, fault: 'Give a whole number, or leave it empty.' };
const AMOUNT = { pattern: /^\d*\.?\d+$/, fault: 'Give an amount such as 12.50, or leave it empty.' };

const FIELDS = [
  ['concurrency', 'Pages at once', WHOLE],
  ['maxOpenJobs', 'Open jobs', WHOLE],
  ['pages', 'Pages a month', WHOLE],
  ['costUsd', 'Model cost a month, in dollars', AMOUNT],
] as const;

type Name = (typeof FIELDS)[number][0];

/** People write 100,000 and 100 000. */
const plain = (text: string): string => text.trim().replace(/[, ](?=\d{3}\b)/g, '');

export function LimitsDialog({ client, onClose }: { client: Client; onClose: () => void }): ReactNode {
  const { admin } = useGannet();
  const [typed, setTyped] = useState<Partial<Record<Name, string>>>({});
  const textOf = (name: Name): string => typed[name] ?? String({ ...client, ...client.quota }[name] ?? '');
  const limit = (name: Name): number | null => (plain(textOf(name)) ? Number(plain(textOf(name))) : null);
  const save = (): Promise<Client> =>
    admin.limitClient(client.id, {
      concurrency: limit('concurrency'),
      maxOpenJobs: limit('maxOpenJobs'),
      quota: { pages: limit('pages'), costUsd: limit('costUsd') },
    });
  return (
    <FormDialog title={`Limits of ${client.id}`} submitLabel="Save" onClose={onClose} onSubmit={save}>
      <div className="columns form-pairs">
        {FIELDS.map(([name, label, { pattern, fault }]) => (
          <TextField
            key={name}
            label={label}
            inputMode="decimal"
            placeholder="No limit"
            validate={(text) => (plain(text) && !pattern.test(plain(text)) ? fault : undefined)}
            value={textOf(name)}
            onChange={(text) => setTyped({ ...typed, [name]: text })}
          />
        ))}
      </div>
    </FormDialog>
  );
}
