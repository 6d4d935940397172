import './filters.css';
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import { type Option, TextField } from './fields.js';
import { given, useUrlState } from './url-state.js';

const TYPING_PAUSE_MS = 250;

/** The controls above a list, in a flush card. */
export function Filters({ children }: { children: ReactNode }): ReactNode {
  return <div className="filters">{children}</div>;
}

type SearchProps = { label: string; value: string; onChange: (value: string) => void };

/** Reports what is typed once the typing pauses. */
export function SearchField({ label, value, onChange }: SearchProps): ReactNode {
  const [draft, setDraft] = useState<string>();
  const report = useEffectEvent(onChange);
  useEffect(() => {
    if (draft === undefined) return;
    const timer = setTimeout(() => {
      report(draft);
      setDraft(undefined);
    }, TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [draft]);
  return (
    <div className="filter-search">
      <TextField
        type="search"
        label={label}
        isLabelHidden
        placeholder={label}
        maxLength={2000}
        value={draft ?? value}
        onChange={setDraft}
      />
    </div>
  );
}

/** A filter's choices, led by the one that lets all through. Its present value is always among them. */
export function choices(
  all: string,
  names: readonly string[],
  value: string,
  labelOf = (name: string): string => name,
): Option<string>[] {
  const known = [...new Set([...names, value])].filter(Boolean);
  return [{ id: '', label: all }, ...known.map((id) => ({ id, label: labelOf(id) }))];
}

/** While a year is being typed, the field holds one such as 0020. */
const wholeDay = (day: string): string => (Date.parse(day) >= 0 ? day : '');

export function useDays(): { from?: string; to?: string } {
  const [{ from, to }] = useUrlState('from', 'to');
  return given({ from: wholeDay(from), to: wholeDay(to) });
}

/** The address's `from` and `to`. */
export function DayFilters(): ReactNode {
  const [values, change] = useUrlState('from', 'to');
  return (
    <div className="day-filters" title="Days of UTC">
      {(['from', 'to'] as const).map((end) => (
        <TextField
          key={end}
          type="date"
          label={end === 'from' ? 'From' : 'To'}
          value={values[end].slice(0, 10)}
          onChange={(day) => change({ [end]: day }, { replace: true })}
        />
      ))}
    </div>
  );
}
