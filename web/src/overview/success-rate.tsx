import './overview.css';
import type { Figures } from 'gannet-scraper/client';
import type { ReactNode } from 'react';
import { Meter } from '../ui/figures.js';
import { formatNumber, formatPercent } from '../ui/format.js';

/** The share of pages that succeeded, for a table's cell. */
export function SuccessRate({
  figures,
}: {
  figures: Pick<Figures, 'pages' | 'failedPages'> | undefined;
}): ReactNode {
  const { pages = 0, failedPages = 0 } = figures ?? {};
  const total = pages + failedPages;
  if (total === 0) return formatPercent(null);
  return (
    <span className="success-rate">
      {formatPercent(pages / total)}
      <Meter
        label={`${formatNumber(failedPages)} of ${formatNumber(total)} failed`}
        total={total}
        parts={[
          { amount: pages, tone: 'good' },
          { amount: failedPages, tone: 'bad' },
        ]}
      />
    </span>
  );
}
