import type { ReactNode } from 'react';
import { CodeBlock } from './code.js';
import { count } from './format.js';

/** Longer text is not coloured, since each token is an element. */
const MAX_COLOURED_CHARACTERS = 60_000;

const BASE64_KEYS = ['screenshot', 'pdf', 'base64'];
const LONGEST_BASE64_SHOWN = 200;

const TOKEN = /("(?:[^"\\]|\\.)*":?|-?\d[\d.e+-]*|true|false|null)/;

/** Files in base64 are left out of what is shown, but not of what is copied. */
export function Json({ label = 'JSON', value }: { label?: string; value: unknown }): ReactNode {
  const shown = JSON.stringify(value, withoutFiles, 2);
  return (
    <CodeBlock
      label={label}
      text={JSON.stringify(value, null, 2)}
      shown={shown}
      paint={shown.length > MAX_COLOURED_CHARACTERS ? undefined : coloured}
    />
  );
}

function withoutFiles(key: string, value: unknown): unknown {
  const isFile =
    BASE64_KEYS.includes(key) &&
    typeof value === 'string' &&
    value.length > LONGEST_BASE64_SHOWN &&
    !/[^\w+/=]/.test(value);
  return isFile ? `… ${count(value.length, 'character')} of base64` : value;
}

function coloured(text: string): ReactNode {
  return [...text.split(TOKEN).entries()].map(([place, part]) => {
    if (place % 2 === 0 || part.endsWith('"')) return part;
    const kind = part.endsWith(':') ? 'key' : 'literal';
    return (
      <span key={place} className={`json-${kind}`}>
        {part}
      </span>
    );
  });
}
