import './dialog.css';
import { useMutation } from '@tanstack/react-query';
import { X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Dialog as AriaDialog, Heading, Modal, ModalOverlay } from 'react-aria-components';
import { Button, IconButton, type Look } from './button.js';
import { ErrorNotice } from './states.js';

type Props = {
  title: string;
  onClose: () => void;
  isWide?: boolean;
  /** A stray click beside it does not close it, as something would be lost. */
  isSticky?: boolean;
  children: ReactNode;
};

/** It is open for as long as it is rendered. Put its buttons in a `.dialog-actions`. */
export function Dialog({ title, onClose, isWide, isSticky, children }: Props): ReactNode {
  return (
    <ModalOverlay className="dialog-overlay" isOpen isDismissable={!isSticky} onOpenChange={onClose}>
      <Modal className="dialog" data-wide={isWide || undefined}>
        <AriaDialog className="stack">
          <div className="dialog-head">
            <Heading slot="title" level={2}>
              {title}
            </Heading>
            <IconButton label="Close" icon={X} size="small" onPress={onClose} />
          </div>
          {children}
        </AriaDialog>
      </Modal>
    </ModalOverlay>
  );
}

type ConfirmProps = Omit<Look, 'children'> & {
  /** Of the button, and of the one that confirms. */
  label: string;
  question: string;
  /** What will happen. */
  children: ReactNode;
  onConfirm: () => Promise<unknown>;
};

/** A button that asks first. The question stays open until the act is done, and shows why it failed. */
export function ConfirmButton({ label, question, children, onConfirm, ...look }: ConfirmProps): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const act = useMutation({ mutationFn: () => onConfirm(), onSuccess: () => setOpen(false) });
  const close = (): void => {
    act.reset();
    setOpen(false);
  };
  return (
    <>
      <Button {...look} onPress={() => setOpen(true)}>
        {label}
      </Button>
      {isOpen && (
        <Dialog title={question} onClose={close}>
          <div className="muted">{children}</div>
          <ErrorNotice error={act.error} />
          <div className="dialog-actions">
            <Button onPress={close}>Go back</Button>
            <Button
              variant={look.variant === 'danger' ? 'danger' : 'primary'}
              isPending={act.isPending}
              onPress={() => act.mutate()}
            >
              {label}
            </Button>
          </div>
        </Dialog>
      )}
    </>
  );
}
