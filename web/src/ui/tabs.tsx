import './tabs.css';
import type { ReactNode } from 'react';
import { Tabs as AriaTabs, Tab, TabList, TabPanel } from 'react-aria-components';
import { formatNumber } from './format.js';

export type TabEntry = { id: string; label: string; count?: number; content: ReactNode };

type Props = {
  label: string;
  /** Only the chosen tab's content is mounted. Entries that are `false` are left out. */
  tabs: (TabEntry | false)[];
  value?: string;
  onChange?: (id: string) => void;
};

export function Tabs({ label, tabs, value, onChange }: Props): ReactNode {
  const shown = tabs.filter((tab) => tab !== false);
  const chosen = value === undefined ? undefined : (shown.find(({ id }) => id === value) ?? shown[0])?.id;
  return (
    <AriaTabs className="tabs" selectedKey={chosen} onSelectionChange={(id) => onChange?.(String(id))}>
      <TabList aria-label={label} className="tab-list">
        {shown.map(({ id, label, count }) => (
          <Tab key={id} id={id} className="tab">
            {label} {count !== undefined && <span className="tab-count">{formatNumber(count)}</span>}
          </Tab>
        ))}
      </TabList>
      {shown.map(({ id, content }) => (
        <TabPanel key={id} id={id} className="stack">
          {content}
        </TabPanel>
      ))}
    </AriaTabs>
  );
}
