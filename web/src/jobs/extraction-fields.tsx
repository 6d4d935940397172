import { type ReactNode, useState } from 'react';
import { Select, TextField } from '../ui/fields.js';

const WAYS = [
  { id: 'markdown', label: 'The main content, as Markdown' },
  { id: 'product', label: 'A product: name, price and stock' },
  { id: 'article', label: 'An article: title, author and text' },
  { id: 'records', label: 'Repeated records, such as a listing' },
  { id: 'fields', label: 'Fields, by CSS selector' },
  { id: 'prompt', label: 'What a language model is asked for' },
] as const;

type Way = (typeof WAYS)[number]['id'];
type Extract =
  | { preset: 'product' | 'article' | 'records' }
  | { fields: Record<string, string>; itemSelector?: string }
  | { prompt: string };

const FIELD_LINE = /^\s*([^:]+?)\s*:\s*(\S.*?)\s*$/;

const linesOf = (text: string): string[] => text.split('\n').filter((line) => line.trim());

function faultOfFields(text: string): string | undefined {
  const bad = linesOf(text).find((line) => !FIELD_LINE.test(line));
  return bad && `"${bad}" needs a name, a colon and a selector.`;
}

/** A form's fields for what to read from each page, and the `extract` option that they give. */
export function useExtraction(first: Way): { fields: ReactNode; extract: Extract | undefined } {
  const [way, setWay] = useState(first);
  const [selectors, setSelectors] = useState('');
  const [itemSelector, setItemSelector] = useState('');
  const [prompt, setPrompt] = useState('');
  const fields = (
    <>
      <Select label="What to read" options={WAYS} value={way} onChange={setWay} />
      {way === 'fields' && (
        <>
          <TextField
            label="Fields"
            description="A name and a selector on each line."
            placeholder={'title: h1\nlink: a@href'}
            rows={4}
            isCode
            isRequired
            validate={faultOfFields}
            value={selectors}
            onChange={setSelectors}
          />
          <TextField
            label="Item selector"
            description="Optional. Gives a record for each match."
            isCode
            value={itemSelector}
            onChange={setItemSelector}
          />
        </>
      )}
      {way === 'prompt' && (
        <TextField
          label="Prompt"
          description="Calls to the model may cost money."
          rows={3}
          isRequired
          value={prompt}
          onChange={setPrompt}
        />
      )}
    </>
  );
  if (way === 'markdown') return { fields, extract: undefined };
  if (way === 'prompt') return { fields, extract: { prompt } };
  if (way !== 'fields') return { fields, extract: { preset: way } };
  const pairs = linesOf(selectors).map((line) => FIELD_LINE.exec(line)?.slice(1) ?? []);
  return {
    fields,
    extract: { fields: Object.fromEntries(pairs), itemSelector: itemSelector.trim() || undefined },
  };
}
