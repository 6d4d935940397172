import './lists.css';
import './figures.css';
import type { ReactNode } from 'react';
import type { Tone } from './badge.js';

export type Figure = { label: string; value: ReactNode; note?: ReactNode };

/** A strip of headline numbers. Entries that are `false` are left out. */
export function Figures({ figures }: { figures: (Figure | false)[] }): ReactNode {
  return (
    <dl className="figures">
      {figures
        .filter((figure) => figure !== false)
        .map(({ label, value, note }) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd className="figure-value">{value}</dd>
            {note && <dd className="figure-note">{note}</dd>}
          </div>
        ))}
    </dl>
  );
}

type MeterProps = {
  /** Says in words all that the bar shows. */
  label: string;
  total: number;
  /** Each has a tone of its own. */
  parts: { amount: number; tone: Tone }[];
};

/** A bar whose parts are shares of `total`. */
export function Meter({ label, total, parts }: MeterProps): ReactNode {
  return (
    <span className="meter" role="img" aria-label={label}>
      {parts.map(
        ({ amount, tone }) =>
          amount > 0 && (
            <span
              key={tone}
              data-tone={tone}
              style={{ width: `${(100 * amount) / Math.max(total, amount)}%` }}
            />
          ),
      )}
    </span>
  );
}
