import './button.css';
import { LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button as AriaButton, type ButtonProps, Link, type LinkProps } from 'react-aria-components';

export type Look = {
  variant?: 'primary' | 'secondary' | 'quiet' | 'danger';
  size?: 'small' | 'normal';
  icon?: LucideIcon;
  children?: ReactNode;
};

const WAITING = { 'aria-disabled': true, onPress: undefined, type: 'button' } as const;

type Props = Omit<ButtonProps, 'children' | 'className'> & Look;

/**
 * While `isPending` it shows a spinner and ignores presses, but keeps the focus. React Aria is not told, as
 * its announcement would outlive a dialog's button and then name nothing.
 */
export function Button({
  variant = 'secondary',
  size,
  icon: Icon,
  isPending,
  children,
  ...props
}: Props): ReactNode {
  return (
    <AriaButton
      {...props}
      {...(isPending && WAITING)}
      className="button"
      data-variant={variant}
      data-size={size}
    >
      {isPending ? <LoaderCircle className="spinner" /> : Icon && <Icon />}
      {children}
    </AriaButton>
  );
}

export function IconButton({
  label,
  icon: Icon,
  size,
  ...props
}: Omit<Props, 'children' | 'variant'> & { label: string; icon: LucideIcon }): ReactNode {
  return (
    <AriaButton
      {...props}
      aria-label={label}
      className="button icon-button"
      data-variant="quiet"
      data-size={size}
    >
      <span title={label}>
        <Icon />
      </span>
    </AriaButton>
  );
}

export function LinkButton({
  variant = 'secondary',
  size,
  icon: Icon,
  children,
  ...props
}: Omit<LinkProps, 'children' | 'className'> & Look): ReactNode {
  return (
    <Link {...props} className="button" data-variant={variant} data-size={size}>
      {Icon && <Icon />}
      {children}
    </Link>
  );
}
