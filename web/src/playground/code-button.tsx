import { Code } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button } from '../ui/button.js';
import { CodeBlock } from '../ui/code.js';
import { Dialog } from '../ui/dialog.js';
import { ErrorNotice } from '../ui/states.js';
import { Tabs } from '../ui/tabs.js';
import type { Call } from './calls.js';
import { curlOf, typeScriptOf } from './snippets.js';

type Props = { label?: string; calls: () => Call[] };

/** Shows requests as curl and as TypeScript. `calls` may throw for a form that is not complete. */
export function CodeButton({ label = 'Copy as code', calls }: Props): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button variant="quiet" icon={Code} onPress={() => setOpen(true)}>
        {label}
      </Button>
      {isOpen && (
        <Dialog title="This request as code" isWide onClose={() => setOpen(false)}>
          <Snippets calls={calls} />
        </Dialog>
      )}
    </>
  );
}

function Snippets({ calls }: Props): ReactNode {
  let requests: Call[];
  try {
    requests = calls();
  } catch (error) {
    return <ErrorNotice error={error} />;
  }
  const tab = (label: string, text: string): { id: string; label: string; content: ReactNode } => ({
    id: label,
    label,
    content: <CodeBlock label={label} text={text} />,
  });
  return (
    <>
      <Tabs
        label="Language"
        tabs={[
          tab('curl', curlOf(location.origin, requests)),
          tab('TypeScript', typeScriptOf(location.origin, requests)),
        ]}
      />
      <p className="muted small">
        Put your key in <code>GANNET_API_KEY</code> first.
      </p>
    </>
  );
}
