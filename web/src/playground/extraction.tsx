import type { ReactNode } from 'react';
import { type Option, Select, TextField } from '../ui/fields.js';
import { type Editor, type Extraction, extractionOf } from './draft.js';

const EXTRACTIONS: Option<Extraction>[] = [
  { id: 'records', label: 'Records of a list' },
  { id: 'product', label: 'A product' },
  { id: 'article', label: 'An article' },
  { id: 'reviews', label: 'Reviews' },
  { id: 'fields', label: 'Fields, by selector' },
  { id: 'model', label: 'By prompt or schema' },
  { id: 'none', label: 'Nothing' },
];

const FIELDS =
  '{\n  "title": "h1",\n  "link": "a@href",\n  "price": { "selector": ".price", "type": "number" }\n}';
const SCHEMA = '{\n  "type": "object",\n  "properties": { "price": { "type": "number" } }\n}';

export function ExtractionChoice({ draft, change }: Editor): ReactNode {
  return (
    <Select
      label="Extract"
      options={EXTRACTIONS}
      value={extractionOf(draft)}
      onChange={(extraction) => change({ extraction })}
    />
  );
}

/** A preset needs none. */
export function ExtractionFields({ draft, bind }: Editor): ReactNode {
  switch (extractionOf(draft)) {
    case 'fields':
      return (
        <div className="columns">
          <TextField
            label="Fields"
            rows={5}
            isCode
            placeholder={FIELDS}
            description="JSON: a name for each CSS selector or XPath."
            {...bind('fields')}
          />
          <TextField
            label="Item selector"
            isCode
            placeholder=".product"
            description="Optional. Reads the fields inside each match, giving a list."
            {...bind('itemSelector')}
          />
        </div>
      );
    case 'model':
      return (
        <div className="columns">
          <TextField
            label="Prompt"
            rows={4}
            placeholder="The plans on this page, with their monthly prices"
            description="Read by the server’s language model."
            {...bind('prompt')}
          />
          <TextField
            label="JSON Schema"
            rows={4}
            isCode
            placeholder={SCHEMA}
            description="Optional beside a prompt. The answer will be valid against it."
            {...bind('schema')}
          />
        </div>
      );
    default:
      return null;
  }
}
