import { ArrowRight, SlidersHorizontal } from 'lucide-react';
import { type FormEvent, type KeyboardEvent, type ReactNode, type Ref, useRef, useState } from 'react';
import { useSession } from '../app/session.js';
import { Button } from '../ui/button.js';
import { TextField } from '../ui/fields.js';
import { Segmented } from '../ui/segmented.js';
import { Card } from '../ui/view.js';
import type { Call } from './calls.js';
import { CodeButton } from './code-button.js';
import type { Draft, Editor, Mode } from './draft.js';
import { Examples } from './examples.js';
import { ExtractionChoice, ExtractionFields } from './extraction.js';
import { ModeFields } from './mode-fields.js';
import { MODES } from './modes.js';
import { countOptions, Options } from './options.js';
import { planOf } from './plan.js';

/** A second press within this time is a double click, and must not start a second job. */
const DOUBLE_PRESS_MS = 500;

const MODE_OPTIONS = Object.entries(MODES).map(([id, { label, icon }]) => ({ id: id as Mode, label, icon }));

type Props = Pick<Editor, 'draft' | 'change'> & { ref: Ref<HTMLFormElement>; onSend: () => void };

export function Composer({ ref, draft, change, onSend }: Props): ReactNode {
  const { can } = useSession();
  const [hasOptionsOpen, setOptionsOpen] = useState(false);
  const lastSent = useRef<{ draft?: Draft; at: number }>({ at: 0 });
  const editor: Editor = {
    draft,
    change,
    bind: (key) => ({ value: draft[key], onChange: (value) => change({ [key]: value }) }),
  };
  const { mode } = draft;
  // The URL has the focus on arrival, but must not take it from someone who is choosing a mode.
  const [isFirstMode, setFirstMode] = useState(true);
  const hasUrl = ['scrape', 'crawl', 'reviews', 'scraper'].includes(mode);
  const readsPages = ['scrape', 'crawl', 'batch'].includes(mode);
  const optionCount = countOptions(draft);

  function submit(event: FormEvent): void {
    event.preventDefault();
    const last = lastSent.current;
    const isRepeat =
      event.timeStamp - last.at < DOUBLE_PRESS_MS && JSON.stringify(last.draft) === JSON.stringify(draft);
    lastSent.current = { draft, at: event.timeStamp };
    if (!isRepeat && can('submit')) onSend();
  }

  const sendButton = (
    <Button type="submit" variant="primary" isDisabled={!can('submit')}>
      {MODES[mode].verb} <ArrowRight />
    </Button>
  );
  return (
    <Card>
      <form
        ref={ref}
        className="composer stack"
        aria-label="Request"
        noValidate
        onSubmit={submit}
        onKeyDown={sendOnControlEnter}
      >
        <Segmented
          label="What to do"
          options={MODE_OPTIONS}
          value={mode}
          onChange={(mode) => {
            setFirstMode(false);
            change({ mode });
          }}
        />
        {hasUrl && (
          <div className="url-bar">
            <TextField
              label="URL"
              name="url"
              type="url"
              placeholder="https://example.com"
              isLabelHidden
              autoFocus={isFirstMode}
              {...editor.bind('url')}
            />
            {sendButton}
          </div>
        )}
        {mode === 'learn' ? <Examples {...editor} /> : <ModeFields {...editor} />}
        <div className="composer-bar">
          {readsPages && <ExtractionChoice {...editor} />}
          <Button
            variant="quiet"
            icon={SlidersHorizontal}
            aria-expanded={hasOptionsOpen}
            onPress={() => setOptionsOpen(!hasOptionsOpen)}
          >
            Options {optionCount > 0 && <span className="option-count">{optionCount}</span>}
          </Button>
          <CodeButton calls={() => callsOf(draft)} />
          {!hasUrl && sendButton}
        </div>
        {readsPages && <ExtractionFields {...editor} />}
        {hasOptionsOpen && <Options {...editor} />}
      </form>
    </Card>
  );
}

function callsOf(draft: Draft): Call[] {
  const plan = planOf(draft);
  if (plan.kind !== 'page' || !plan.screenshot) return [plan.call];
  return [plan.call, { ...plan.screenshot, script: { ...plan.screenshot.script, gives: '{ screenshot }' } }];
}

function sendOnControlEnter(event: KeyboardEvent<HTMLFormElement>): void {
  if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  event.currentTarget.requestSubmit();
}
