import { applyEdits, modify } from 'jsonc-parser';
import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '../ui/button.js';
import { Checkbox, Select, TextField } from '../ui/fields.js';
import { type Draft, type Editor, type Mode, NEW_DRAFT } from './draft.js';

const ENGINES = [
  { id: 'auto', label: 'Automatic' },
  { id: 'http', label: 'HTTP only' },
  { id: 'browser', label: 'Browser' },
] as const;

const STEPS = {
  Click: { type: 'click', selector: 'text=Accept all' },
  Type: { type: 'type', selector: 'input[name=q]', value: 'kettle' },
  Press: { type: 'press', key: 'Enter' },
  Scroll: { type: 'scroll', to: 'bottom' },
  Wait: { type: 'wait', selector: '.results' },
};

const FETCH_KEYS = ['engine', 'timeoutSeconds', 'waitFor', 'moreOptions'] as const;
const PAGE_KEYS = [...FETCH_KEYS, 'onlyMainContent', 'scroll', 'excludeTags', 'actions'] as const;

const KEYS: Record<Mode, readonly (keyof Draft)[]> = {
  scrape: [...PAGE_KEYS, 'screenshot'],
  crawl: PAGE_KEYS,
  batch: PAGE_KEYS,
  learn: FETCH_KEYS,
  flow: ['moreOptions'],
  reviews: ['moreOptions'],
  scraper: ['moreOptions'],
};

/** How many are set, so that none acts unseen while the panel is shut. */
export function countOptions(draft: Draft): number {
  return KEYS[draft.mode].filter((key) => draft[key] !== NEW_DRAFT[key]).length;
}

export function Options({ draft, change, bind }: Editor): ReactNode {
  const has = (key: keyof Draft): boolean => KEYS[draft.mode].includes(key);
  const checkbox = (key: 'onlyMainContent' | 'screenshot' | 'scroll', label: string): ReactNode =>
    has(key) && (
      <Checkbox label={label} isSelected={draft[key]} onChange={(value) => change({ [key]: value })} />
    );
  return (
    <div className="options stack">
      {has('engine') && (
        <div className="columns">
          <Select
            label="Engine"
            options={ENGINES}
            value={draft.engine}
            onChange={(engine) => change({ engine })}
          />
          <TextField
            label="Timeout in seconds"
            inputMode="decimal"
            placeholder="30"
            {...bind('timeoutSeconds')}
          />
          <TextField label="Wait for" isCode placeholder=".results" {...bind('waitFor')} />
          {has('excludeTags') && (
            <TextField label="Leave out" isCode placeholder=".comments, .related" {...bind('excludeTags')} />
          )}
        </div>
      )}
      {has('scroll') && (
        <div className="row checkboxes">
          {checkbox('onlyMainContent', 'Main content only')}
          {checkbox('screenshot', 'Take a screenshot')}
          {checkbox('scroll', 'Scroll an endless list')}
        </div>
      )}
      <div className="columns editors">
        {has('actions') && (
          <div className="stack actions">
            <TextField
              label="Actions"
              rows={5}
              isCode
              placeholder="Steps to run in the browser before the page is read"
              {...bind('actions')}
            />
            <div className="row">
              {Object.entries(STEPS).map(([name, step]) => (
                <Button
                  key={name}
                  size="small"
                  icon={Plus}
                  aria-label={`Add a step: ${name}`}
                  onPress={() => change({ actions: withStep(draft.actions, step) })}
                >
                  {name}
                </Button>
              ))}
            </div>
          </div>
        )}
        <TextField
          label="More options"
          rows={5}
          isCode
          placeholder={'{ "name": "First try", "priority": 2 }'}
          description="JSON: any other option in the API reference, such as headers, a session, a proxy or a webhook."
          {...bind('moreOptions')}
        />
      </div>
    </div>
  );
}

/** Keeps what was typed, comments included. A lone step becomes the first of a list. */
function withStep(actions: string, step: object): string {
  const list = /^\s*[[/]/.test(actions) ? actions : `[${actions.trim()}]`;
  try {
    return applyEdits(
      list,
      modify(list, [-1], step, { formattingOptions: { insertSpaces: true, tabSize: 2 } }),
    );
  } catch {
    return `${actions}\n${JSON.stringify(step)}`;
  }
}
