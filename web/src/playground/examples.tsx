import { Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button, IconButton } from '../ui/button.js';
import { TextField } from '../ui/fields.js';
import { Segmented } from '../ui/segmented.js';
import { type Editor, type Example, NEW_EXAMPLE } from './draft.js';

const MAX_EXAMPLES = 5;

const FORMS = [
  { id: 'fields', label: 'Fields' },
  { id: 'json', label: 'JSON, for lists' },
] as const;

const JSON_EXAMPLE =
  '[\n  { "name": "Travel Kettle", "price": 24.5 },\n  { "name": "Desk Lamp", "price": 39 }\n]';

/** Pages with the values wanted from each. They share the names of their fields. */
export function Examples(editor: Editor): ReactNode {
  const {
    draft: { examples, fieldNames, exampleForm },
    change,
  } = editor;
  return (
    <>
      {[...examples.keys()].map((place) => (
        <ExampleFields key={place} place={place} {...editor} />
      ))}
      <div className="row">
        {exampleForm === 'fields' && (
          <Button size="small" icon={Plus} onPress={() => change({ fieldNames: [...fieldNames, ''] })}>
            Add a field
          </Button>
        )}
        <Button
          size="small"
          icon={Plus}
          isDisabled={examples.length === MAX_EXAMPLES}
          onPress={() => change({ examples: [...examples, NEW_EXAMPLE] })}
        >
          Add an example
        </Button>
        <Segmented
          label="Give the values as"
          options={FORMS}
          value={exampleForm}
          onChange={(exampleForm) => change({ exampleForm })}
        />
      </div>
      <p className="muted small">
        Type 24.5 to get a number and 2026-05-14 to get a date, however the page writes them. Two or three
        pages that differ teach the most.
      </p>
    </>
  );
}

function ExampleFields({ place, draft, change }: Editor & { place: number }): ReactNode {
  const { examples, fieldNames, exampleForm } = draft;
  const example = examples[place] ?? NEW_EXAMPLE;
  const title = `Example ${place + 1}`;
  const edit = (changes: Partial<Example>): void =>
    change({ examples: examples.with(place, { ...example, ...changes }) });
  const values = fieldNames.map((_, field) => example.values[field] ?? '');
  const removeField = (field: number): void =>
    change({
      fieldNames: fieldNames.toSpliced(field, 1),
      examples: examples.map((one) => ({ ...one, values: one.values.toSpliced(field, 1) })),
    });
  return (
    <fieldset className="example" aria-label={title}>
      <div className="example-row">
        <strong>{title}</strong>
        <TextField
          label="URL"
          name="url"
          type="url"
          placeholder="https://example.com/products/1"
          isLabelHidden
          value={example.url}
          onChange={(url) => edit({ url })}
        />
        {examples.length > 1 && (
          <IconButton
            label={`Remove example ${place + 1}`}
            icon={X}
            onPress={() => change({ examples: examples.toSpliced(place, 1) })}
          />
        )}
      </div>
      {exampleForm === 'json' ? (
        <TextField
          label="Data"
          rows={4}
          isCode
          isLabelHidden
          placeholder={JSON_EXAMPLE}
          value={example.json}
          onChange={(json) => edit({ json })}
        />
      ) : (
        [...fieldNames.entries()].map(([field, name]) => (
          <div key={field} className="example-row">
            <TextField
              label={`Name of field ${field + 1}`}
              isCode
              isLabelHidden
              placeholder="field"
              value={name}
              onChange={(name) => change({ fieldNames: fieldNames.with(field, name) })}
            />
            <TextField
              label={`Value of ${name || `field ${field + 1}`}`}
              isLabelHidden
              placeholder="Its value on this page"
              value={values[field]}
              onChange={(value) => edit({ values: values.with(field, value) })}
            />
            {fieldNames.length > 1 && (
              <IconButton label={`Remove field ${field + 1}`} icon={X} onPress={() => removeField(field)} />
            )}
          </div>
        ))
      )}
    </fieldset>
  );
}
