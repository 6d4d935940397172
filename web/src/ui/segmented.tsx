import './segmented.css';
import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { ToggleButton, ToggleButtonGroup } from 'react-aria-components';
import type { Option } from './fields.js';

type Props<Id extends string> = {
  label: string;
  options: readonly (Option<Id> & { icon?: LucideIcon })[];
  value: Id;
  onChange: (value: Id) => void;
  hasOnlyIcons?: boolean;
};

/** One choice among a few, all in sight. */
export function Segmented<Id extends string>({
  label,
  options,
  value,
  onChange,
  hasOnlyIcons,
}: Props<Id>): ReactNode {
  return (
    <ToggleButtonGroup
      className="segmented"
      aria-label={label}
      disallowEmptySelection
      selectedKeys={[value]}
      onSelectionChange={([id]) => onChange(id as Id)}
    >
      {options.map(({ id, label, icon: Icon }) => (
        <ToggleButton key={id} id={id}>
          {Icon && <Icon />}
          <span className={hasOnlyIcons ? 'visually-hidden' : undefined}>{label}</span>
        </ToggleButton>
      ))}
    </ToggleButtonGroup>
  );
}
