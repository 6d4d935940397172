import { useQuery } from '@tanstack/react-query';
import type { ScheduleRequest } from 'gannet-scraper/client';
import { type ReactNode, useState } from 'react';
import { useSession } from '../app/session.js';
import { useExtraction } from '../jobs/extraction-fields.js';
import { Select, TextField } from '../ui/fields.js';
import { faultOfJson } from '../ui/json-object.js';
import { ErrorNotice } from '../ui/states.js';

const KINDS = [
  { id: 'pages', label: 'Scrape some pages' },
  { id: 'crawl', label: 'Crawl a site' },
  { id: 'scraper', label: 'Run a scraper' },
  { id: 'json', label: 'Any job, as JSON' },
] as const;

type Job = ScheduleRequest['job'];

/** A form's fields for a schedule's job. Call `request` once the form is valid. */
export function useJobFields(): { fields: ReactNode; request: () => Job } {
  const { gannet, client } = useSession();
  const [kind, setKind] = useState<(typeof KINDS)[number]['id']>('pages');
  const [addresses, setAddresses] = useState('');
  const [maxPages, setMaxPages] = useState('100');
  const [chosenScraper, setScraper] = useState<string>();
  const [json, setJson] = useState('');
  const { fields: extraction, extract } = useExtraction('markdown');
  const { data: names = [], error } = useQuery({
    queryKey: ['scrapers', 'names'],
    queryFn: async ({ signal }) => [
      ...new Set(
        (await gannet.scrapers.list({ client: client.id, limit: 1000, signal }).all()).map(
          ({ name }) => name,
        ),
      ),
    ],
    enabled: kind === 'scraper',
  });
  const scraper = chosenScraper ?? names[0] ?? '';

  const request = (): Job => {
    if (kind === 'json') return JSON.parse(json);
    if (kind === 'crawl')
      return { type: 'crawl', url: addresses.trim(), maxPages: Number(maxPages), extract };
    const urls = [
      ...new Set(
        addresses
          .split('\n')
          .map((line) => line.trim())
          .filter(Boolean),
      ),
    ];
    const pages = urls.length > 1 ? { urls } : { url: urls[0] };
    if (kind === 'scraper') return { type: 'scraper', scraper, ...pages };
    return { type: urls.length > 1 ? 'batch' : 'scrape', ...pages, extract };
  };

  const fields = (
    <>
      <Select label="Job" options={KINDS} value={kind} onChange={setKind} />
      {kind === 'scraper' && (
        <>
          <Select
            label="Scraper"
            options={names.map((id) => ({ id, label: id }))}
            value={scraper}
            onChange={setScraper}
          />
          <ErrorNotice error={error} />
        </>
      )}
      {(kind === 'pages' || kind === 'scraper') && (
        <TextField
          label="URLs"
          description="One on each line."
          placeholder="https://example.com/kettle"
          rows={2}
          isRequired={kind === 'pages'}
          value={addresses}
          onChange={setAddresses}
        />
      )}
      {kind === 'crawl' && (
        <div className="columns form-pairs">
          <TextField
            label="Start URL"
            placeholder="https://example.com"
            isRequired
            value={addresses}
            onChange={setAddresses}
          />
          <TextField label="Most pages" type="number" isRequired value={maxPages} onChange={setMaxPages} />
        </div>
      )}
      {(kind === 'pages' || kind === 'crawl') && extraction}
      {kind === 'json' && (
        <TextField
          label="Request"
          description="Its type, beside what the API takes for that type."
          placeholder={'{ "type": "flow", "flow": { … } }'}
          rows={6}
          isCode
          isRequired
          validate={faultOfJson}
          value={json}
          onChange={setJson}
        />
      )}
    </>
  );
  return { fields, request };
}
