import './code.css';
import { Check, Copy, X } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { Button, type Look } from './button.js';
import { count } from './format.js';
import { Scroller } from './table.js';

export const MAX_SHOWN_CHARACTERS = 200_000;
const OUTCOME_SHOWN_MS = 2000;

const OUTCOMES = { copied: { icon: Check, label: 'Copied' }, refused: { icon: X, label: 'Not copied' } };

export function CopyButton({ text, children = 'Copy', ...look }: Look & { text: string }): ReactNode {
  const [outcome, setOutcome] = useState<keyof typeof OUTCOMES>();
  useEffect(() => {
    if (!outcome) return;
    const timer = setTimeout(setOutcome, OUTCOME_SHOWN_MS, undefined);
    return () => clearTimeout(timer);
  }, [outcome]);
  const { icon, label } = outcome ? OUTCOMES[outcome] : { icon: Copy, label: children };
  return (
    <Button
      size="small"
      {...look}
      icon={icon}
      onPress={async () => setOutcome((await copy(text)) ? 'copied' : 'refused')}
    >
      <span aria-live="polite">{label}</span>
    </Button>
  );
}

type BlockProps = {
  label: string;
  text: string;
  /** What to show, if not the text that is copied. */
  shown?: string;
  paint?: (shown: string) => ReactNode;
};

/** Text as it is, with a button that copies the whole of it. */
export function CodeBlock({ label, text, shown = text, paint = String }: BlockProps): ReactNode {
  const hidden = shown.length - MAX_SHOWN_CHARACTERS;
  return (
    <div className="code-block">
      <Scroller label={label}>
        <pre>{paint(shown.slice(0, MAX_SHOWN_CHARACTERS))}</pre>
        {hidden > 0 && <p className="muted">And {count(hidden, 'more character')}. Copy takes them all.</p>}
      </Scroller>
      <CopyButton text={text} />
    </div>
  );
}

async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // A server that is reached over plain HTTP gets no `navigator.clipboard`.
    const fill = (event: ClipboardEvent): void => {
      event.clipboardData?.setData('text/plain', text);
      event.preventDefault();
    };
    document.addEventListener('copy', fill);
    const isCopied = document.execCommand('copy');
    document.removeEventListener('copy', fill);
    return isCopied;
  }
}
