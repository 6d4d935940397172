import './fields.css';
import { ChevronDown } from 'lucide-react';
import { type CSSProperties, type ReactNode, useId } from 'react';
import {
  TextField as AriaTextField,
  FieldError,
  Input,
  Label,
  Text,
  TextArea,
  type TextFieldProps,
} from 'react-aria-components';

type Labelled = { label: string; isLabelHidden?: boolean; description?: ReactNode };

type TextProps = Omit<TextFieldProps, 'children' | 'className'> &
  Labelled & {
    placeholder?: string;
    /** Makes it a box of at least this many lines. */
    rows?: number;
    isCode?: boolean;
    /** Shown under the field, and stops its form from being sent. */
    error?: string;
  };

export function TextField({
  label,
  isLabelHidden,
  description,
  placeholder,
  rows,
  isCode,
  error,
  ...props
}: TextProps): ReactNode {
  const input = { placeholder, className: isCode ? 'input mono' : 'input', spellCheck: !isCode && undefined };
  return (
    <AriaTextField {...props} className="field" isInvalid={error ? true : undefined}>
      <Label className={isLabelHidden ? 'visually-hidden' : 'field-label'}>{label}</Label>
      {rows ? (
        <TextArea {...input} rows={rows} style={{ '--rows': rows } as CSSProperties} />
      ) : (
        <Input {...input} />
      )}
      {description && (
        <Text slot="description" className="field-note">
          {description}
        </Text>
      )}
      <FieldError className="field-error">{error}</FieldError>
    </AriaTextField>
  );
}

export type Option<Id extends string> = { id: Id; label: string };

type SelectProps<Id extends string> = Labelled & {
  options: readonly Option<Id>[];
  value: Id;
  onChange: (value: Id) => void;
  isDisabled?: boolean;
};

/** The browser's own list, which suits a keyboard, a screen reader and a phone alike. */
export function Select<Id extends string>(props: SelectProps<Id>): ReactNode {
  const { label, isLabelHidden, description, options, value, onChange, isDisabled } = props;
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id} className={isLabelHidden ? 'visually-hidden' : 'field-label'}>
        {label}
      </label>
      <span className="select">
        <select
          id={id}
          className="input"
          value={value}
          disabled={isDisabled}
          aria-describedby={description ? `${id}-note` : undefined}
          onChange={({ target }) => onChange(target.value as Id)}
        >
          {options.map((option) => (
            <option key={option.id} value={option.id}>
              {option.label}
            </option>
          ))}
        </select>
        <ChevronDown />
      </span>
      {description && (
        <span id={`${id}-note`} className="field-note">
          {description}
        </span>
      )}
    </div>
  );
}

type CheckboxProps = {
  label: ReactNode;
  isSelected: boolean;
  onChange: (isSelected: boolean) => void;
  isDisabled?: boolean;
};

export function Checkbox({ label, isSelected, onChange, isDisabled }: CheckboxProps): ReactNode {
  return (
    <label className="checkbox">
      <input
        type="checkbox"
        checked={isSelected}
        disabled={isDisabled}
        onChange={({ target }) => onChange(target.checked)}
      />
      {label}
    </label>
  );
}
