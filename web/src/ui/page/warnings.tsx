import type { Warning } from 'gannet-scraper/client';
import type { ReactNode } from 'react';
import { count } from '../format.js';
import { Notice } from '../states.js';

const MAX_SHOWN = 8;

export function Warnings({ warnings }: { warnings: Pick<Warning, 'message'>[] }): ReactNode {
  const messages = [...new Set(warnings.map(({ message }) => message))];
  if (messages.length === 0) return null;
  return (
    <Notice tone="warn">
      {messages.slice(0, MAX_SHOWN).map((message) => (
        <p key={message}>{message}</p>
      ))}
      {messages.length > MAX_SHOWN && <p>And {count(messages.length - MAX_SHOWN, 'more warning')}.</p>}
    </Notice>
  );
}
