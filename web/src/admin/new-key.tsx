import type { ApiKey, IssuedKey } from 'gannet-scraper/client';
import { Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useGannet } from '../app/session.js';
import { DialogButton, FormDialog } from '../ui/acts.js';
import { Button } from '../ui/button.js';
import { CodeBlock } from '../ui/code.js';
import { Dialog } from '../ui/dialog.js';
import { Checkbox, TextField } from '../ui/fields.js';
import { Notice } from '../ui/states.js';

const SCOPES = [
  ['read', 'Read: see the client’s jobs and usage'],
  ['submit', 'Submit: start and control its work'],
  ['admin', 'Admin: do anything, for every client'],
] as const;

export function NewKeyButton({ client }: { client?: string }): ReactNode {
  return (
    <DialogButton
      variant="primary"
      icon={Plus}
      dialog={(close) => <NewKey fixedClient={client} onClose={close} />}
    >
      New key
    </DialogButton>
  );
}

function NewKey({ fixedClient, onClose }: { fixedClient?: string; onClose: () => void }): ReactNode {
  const { admin } = useGannet();
  const [client, setClient] = useState(fixedClient ?? '');
  const [name, setName] = useState('');
  const [rateLimit, setRateLimit] = useState('');
  const [scopes, setScopes] = useState<ApiKey['scopes']>(['read', 'submit']);
  const [issued, setIssued] = useState<IssuedKey>();
  if (issued) {
    return (
      <Dialog title={`The new key of ${issued.client}`} isSticky onClose={onClose}>
        <Notice tone="warn">Copy it now. It is never shown again.</Notice>
        <CodeBlock label="The key" text={issued.key} />
        <div className="dialog-actions">
          <Button variant="primary" onPress={onClose}>
            Done
          </Button>
        </div>
      </Dialog>
    );
  }
  const create = (): Promise<IssuedKey> =>
    admin.createKey({
      client: client.trim(),
      name: name.trim() || undefined,
      scopes,
      rateLimit: rateLimit ? Number(rateLimit) : undefined,
    });
  return (
    <FormDialog
      title="New key"
      submitLabel="Make the key"
      onClose={onClose}
      onSubmit={create}
      onDone={setIssued}
    >
      {!fixedClient && (
        <TextField
          label="Client"
          description="A new name makes a new client."
          isRequired
          autoFocus
          value={client}
          onChange={setClient}
        />
      )}
      <div className="columns form-pairs">
        <TextField
          label="Label"
          description="Optional. Where the key is used."
          value={name}
          onChange={setName}
        />
        <TextField
          label="Requests a minute"
          type="number"
          placeholder="6000"
          value={rateLimit}
          onChange={setRateLimit}
        />
      </div>
      <fieldset className="choices">
        <legend className="field-label">Scopes</legend>
        {SCOPES.map(([scope, label]) => (
          <Checkbox
            key={scope}
            label={label}
            isSelected={scopes.includes(scope)}
            onChange={(isOn) =>
              setScopes(isOn ? [...scopes, scope] : scopes.filter((other) => other !== scope))
            }
          />
        ))}
      </fieldset>
    </FormDialog>
  );
}
