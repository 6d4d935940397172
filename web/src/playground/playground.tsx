import './playground.css';
import { RotateCcw } from 'lucide-react';
import { lazy, type ReactNode, Suspense, useRef, useState } from 'react';
import { useSession } from '../app/session.js';
import { Button } from '../ui/button.js';
import { ErrorNotice, Loading, Notice } from '../ui/states.js';
import { View } from '../ui/view.js';
import { Composer } from './composer.js';
import { changed, type Draft, NEW_DRAFT } from './draft.js';
import { useKept } from './kept.js';
import { isMode, MODES } from './modes.js';
import { planOf } from './plan.js';
import { type Run, startRun } from './run.js';
import { Starters } from './starters.js';

const Outcome = lazy(() => import('./outcome.js'));

const drafts = new WeakMap<object, Draft>();
const runs = new WeakMap<object, Run | undefined>();

export default function Playground(): ReactNode {
  const { gannet, can } = useSession();
  const [draft, setDraft] = useKept(drafts, (kept = NEW_DRAFT) => changed(kept, linkedDraft()));
  const [run, setRun] = useKept(runs, (kept) => kept);
  const [mistake, setMistake] = useState<unknown>();
  const form = useRef<HTMLFormElement>(null);

  function change(changes: Partial<Draft>): void {
    setDraft(changed(draft, changes));
    setMistake(undefined);
  }

  function prepare(changes: Partial<Draft>): void {
    change(changes);
    requestAnimationFrame(() => form.current?.querySelector<HTMLElement>('[name=url], textarea')?.focus());
  }

  function send(changes: Partial<Draft> = {}): void {
    change(changes);
    try {
      const plan = planOf(changed(draft, changes));
      run?.stop();
      setRun(startRun(gannet, plan));
    } catch (error) {
      setMistake(error);
    }
  }

  function startOver(): void {
    run?.stop();
    setRun(undefined);
    prepare(NEW_DRAFT);
  }

  return (
    <View
      title="Playground"
      description={MODES[draft.mode].purpose}
      actions={
        run && (
          <Button variant="quiet" icon={RotateCcw} onPress={startOver}>
            Start over
          </Button>
        )
      }
    >
      {!can('submit') && (
        <Notice tone="warn" title="This key can only read">
          You can build a request and copy it as code. To send it, sign in with a key that has the submit
          scope.
        </Notice>
      )}
      <Composer ref={form} draft={draft} change={change} onSend={() => send()} />
      <ErrorNotice error={mistake} />
      {run ? (
        <Suspense fallback={<Loading />}>
          <Outcome key={run.id} run={run} send={send} prepare={prepare} onClear={() => setRun(undefined)} />
        </Suspense>
      ) : (
        <Starters send={send} prepare={prepare} />
      )}
    </View>
  );
}

/** A link such as `/?mode=crawl&url=…` fills the form. It sends nothing, since anyone can write one. */
function linkedDraft(): Partial<Draft> {
  const { mode = '', url, scraper } = Object.fromEntries(new URLSearchParams(location.search));
  return {
    ...(isMode(mode) && { mode }),
    ...(url && { url }),
    ...(scraper && { mode: 'scraper', scraper, version: '' }),
  };
}
