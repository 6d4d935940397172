import { Upload } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import { useGannet } from '../app/session.js';
import { jobHref } from '../jobs/job-parts.js';
import { DialogButton, FormDialog } from '../ui/acts.js';
import { TextField } from '../ui/fields.js';

/** As base64, this still fits in a request. */
const MAX_IMPORT_BYTES = 18_000_000;

export function ImportButton(): ReactNode {
  return (
    <DialogButton icon={Upload} dialog={(close) => <ImportDialog onClose={close} />}>
      Import a file
    </DialogButton>
  );
}

/** It leads to the job, which says what was read and what was not. */
function ImportDialog({ onClose }: { onClose: () => void }): ReactNode {
  const gannet = useGannet();
  const [, navigate] = useLocation();
  const [file, setFile] = useState<File>();
  const [name, setName] = useState('');
  async function send(): Promise<void> {
    if (!file) throw new Error('Choose a file.');
    if (file.size > MAX_IMPORT_BYTES)
      throw new Error(`It is over ${MAX_IMPORT_BYTES / 1e6} MB. Split it, or use \`gannet reviews FILE\`.`);
    const savedAt = new Date(file.lastModified).toISOString();
    const { id } = await gannet.jobs.submit('reviews', {
      name: file.name,
      file: { name: file.name, base64: await base64Of(file), savedAt },
      businessName: name.trim() || undefined,
    });
    // Not in `onDone`: a first import removes the empty state, and this dialog with it.
    navigate(jobHref(id));
  }
  return (
    <FormDialog title="Import reviews" submitLabel="Import" onSubmit={send} onClose={onClose}>
      <label className="field">
        <span className="field-label">File</span>
        <input
          className="file-input"
          type="file"
          required
          onChange={({ target }) => setFile(target.files?.[0])}
        />
        <span className="field-note">
          CSV, .xlsx or JSON with a column of text, or a saved page. Importing one of the same name again adds
          only what is new.
        </span>
      </label>
      <TextField label="Business (optional)" value={name} onChange={setName} />
    </FormDialog>
  );
}

/** The bytes go as they are, since the server finds their encoding. */
function base64Of(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).replace(/^.*,/, ''));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}
