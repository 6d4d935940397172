import { useQuery } from '@tanstack/react-query';
import type { GannetClient } from 'gannet-scraper/client';
import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { ClientSelect } from '../admin/client-select.js';
import { useGannet } from '../app/session.js';
import { Button, LinkButton } from '../ui/button.js';
import { Select } from '../ui/fields.js';
import { choices, Filters, SearchField, useDays } from '../ui/filters.js';
import { Segmented } from '../ui/segmented.js';
import { chosen, given, useUrlState } from '../ui/url-state.js';
import { capitalised } from './job-parts.js';

const NAMES = [
  'search',
  'status',
  'type',
  'client',
  'scraper',
  'scraperVersion',
  'scheduleId',
  'errorCode',
] as const;
const STATUSES = ['queued', 'processing', 'paused', 'completed', 'failed', 'cancelled'] as const;
const TYPE_LABELS = new Map([
  ['scrape', 'Scrapes'],
  ['batch', 'Batches'],
  ['crawl', 'Crawls'],
  ['flow', 'Flows'],
]);

/** Filters that links set, and that have no control of their own. */
const LINKED = [
  ['errorCode', 'Error'],
  ['scheduleId', 'Schedule'],
] as const;

/** The address's query has the API's own names. */
export function useJobFilter(): NonNullable<Parameters<GannetClient['jobs']['list']>[0]> {
  const [{ status, search, ...rest }] = useUrlState(...NAMES);
  return {
    ...given({ ...rest, search: search.trim() }),
    ...useDays(),
    status: chosen(status, STATUSES),
  };
}

export function JobTypes(): ReactNode {
  const gannet = useGannet();
  const [{ type }, change] = useUrlState('type');
  const { data = [] } = useQuery({
    queryKey: ['job types'],
    queryFn: ({ signal }) => gannet.stats.byType({ period: 'all', signal }),
  });
  const types = [...TYPE_LABELS.keys(), ...data.map((figures) => figures.type).sort()];
  return (
    <Segmented
      label="Type"
      options={choices('All', types, type, (name) => TYPE_LABELS.get(name) ?? capitalised(name)).map(
        ({ id, label }) => ({ id: id || 'all', label }),
      )}
      value={type || 'all'}
      onChange={(id) => change({ type: id === 'all' ? '' : id })}
    />
  );
}

export function JobFilters(): ReactNode {
  const [values, change] = useUrlState(...NAMES, 'from', 'to');
  return (
    <Filters>
      <SearchField
        label="Search by name, URL or id"
        value={values.search}
        onChange={(search) => change({ search }, { replace: true })}
      />
      <Select
        label="Status"
        isLabelHidden
        options={choices('Any status', STATUSES, '', capitalised)}
        value={chosen(values.status, STATUSES) ?? ''}
        onChange={(status) => change({ status })}
      />
      <ClientSelect />
      <ScraperSelects />
      {LINKED.filter(([name]) => values[name]).map(([name, label]) => (
        <Button key={name} onPress={() => change({ [name]: '' })}>
          <span className="visually-hidden">Remove the filter</span> {label}:{' '}
          <code>{values[name].slice(0, 30)}</code> <X />
        </Button>
      ))}
      {Object.values(values).some(Boolean) && (
        <LinkButton href="/jobs" variant="quiet">
          Clear filters
        </LinkButton>
      )}
    </Filters>
  );
}

/** They offer the scrapers that have ever run, which a deleted one is among. */
function ScraperSelects(): ReactNode {
  const gannet = useGannet();
  const [{ scraper, scraperVersion }, change] = useUrlState('scraper', 'scraperVersion');
  const { data = [] } = useQuery({
    queryKey: ['scrapers run'],
    queryFn: ({ signal }) => gannet.stats.byVersion({ period: 'all', signal }),
  });
  if (data.length === 0 && !scraper && !scraperVersion) return null;
  const versions = data.filter((row) => row.scraper === scraper).map(({ version }) => version);
  return (
    <>
      <Select
        label="Scraper"
        isLabelHidden
        options={choices('Any scraper', data.map((row) => row.scraper).sort(), scraper)}
        value={scraper}
        onChange={(name) => change({ scraper: name, scraperVersion: '' })}
      />
      {(scraper || scraperVersion) && (
        <Select
          label="Version"
          isLabelHidden
          options={choices('Any version', versions.sort(), scraperVersion)}
          value={scraperVersion}
          onChange={(version) => change({ scraperVersion: version })}
        />
      )}
    </>
  );
}
