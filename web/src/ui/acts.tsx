// Changing something on the server, after which all that is shown is fetched again.
import { type UseMutationResult, useMutation, useQueryClient } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { Form } from 'react-aria-components';
import { Button, type Look } from './button.js';
import { Dialog } from './dialog.js';
import { ErrorNotice, Notice } from './states.js';

/** Resolves as `change` does, once the views are up to date. They are refreshed after a refusal too, which often means that they were stale. */
export function useRefreshing(): <Result>(change: Promise<Result>) => Promise<Result> {
  const queries = useQueryClient();
  return (change) => change.finally(() => queries.invalidateQueries());
}

export function useAct<Result>(act: () => Promise<Result>): UseMutationResult<Result, Error, void> {
  const refreshing = useRefreshing();
  return useMutation({ mutationFn: () => refreshing(act()) });
}

type ActProps = Look & { onAct: () => Promise<unknown>; 'aria-label'?: string };

/** For what can be undone, and so needs no question. A failure opens a dialog. */
export function ActButton({ onAct, ...look }: ActProps): ReactNode {
  const act = useAct(onAct);
  return (
    <>
      <Button {...look} isPending={act.isPending} onPress={() => act.mutate()} />
      {act.error && (
        <Dialog title="Nothing was changed" onClose={act.reset}>
          <ErrorNotice error={act.error} />
        </Dialog>
      )}
    </>
  );
}

type OpenerProps = Look & { dialog: (close: () => void) => ReactNode; 'aria-label'?: string };

export function DialogButton({ dialog, ...look }: OpenerProps): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button {...look} onPress={() => setOpen(true)} />
      {isOpen && dialog(() => setOpen(false))}
    </>
  );
}

type FormProps<Result> = {
  title: string;
  submitLabel: string;
  onSubmit: () => Promise<Result>;
  onClose: () => void;
  /** By default, it closes. */
  onDone?: (result: Result) => void;
  children: ReactNode;
};

/** It stays open until the server has taken the form, and shows why it did not. */
export function FormDialog<Result>({
  title,
  submitLabel,
  onSubmit,
  onClose,
  onDone = onClose,
  children,
}: FormProps<Result>): ReactNode {
  const act = useAct(onSubmit);
  return (
    <Dialog title={title} isSticky onClose={onClose}>
      <Form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          if (!act.isPending) act.mutate(undefined, { onSuccess: (result) => onDone(result) });
        }}
      >
        {children}
        <ErrorNotice error={act.error} />
        <div className="dialog-actions">
          <Button onPress={onClose}>Go back</Button>
          {/* Leaving a mended field removes its error, which would move the button from under the pointer. */}
          <Button type="submit" preventFocusOnPress variant="primary" isPending={act.isPending}>
            {submitLabel}
          </Button>
        </div>
      </Form>
    </Dialog>
  );
}

/** Stands in for the controls that a key without the `submit` scope does not get. */
export function ReadOnlyNotice({ to }: { to: string }): ReactNode {
  return (
    <Notice tone="neutral">
      This key can only read. To {to}, sign in with one that has the submit scope.
    </Notice>
  );
}
