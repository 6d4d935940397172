import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useSession } from '../app/session.js';
import { Select, TextField } from '../ui/fields.js';
import { Loaded } from '../ui/states.js';
import type { Editor } from './draft.js';

const FLOW = `{
  "startUrl": "https://example.com/search",
  "steps": [
    { "type": "type", "selector": "input[name=q]", "value": "{{query}}" },
    { "type": "press", "key": "Enter" },
    { "type": "extract", "name": "titles", "selector": "h2", "multiple": true }
  ]
}`;

/** What only one kind of job takes. */
export function ModeFields(editor: Editor): ReactNode {
  const { draft, bind } = editor;
  switch (draft.mode) {
    case 'crawl':
      return (
        <div className="columns">
          <TextField label="Most pages" inputMode="numeric" {...bind('maxPages')} />
          <TextField label="Depth" inputMode="numeric" placeholder="No limit" {...bind('depth')} />
          <TextField label="Only URLs that match" isCode placeholder="^/docs/" {...bind('include')} />
          <TextField
            label="Skip URLs that match"
            isCode
            placeholder="/archive/|\.pdf$"
            {...bind('exclude')}
          />
        </div>
      );
    case 'batch':
      return (
        <TextField
          label="URLs"
          rows={6}
          isCode
          placeholder={'https://example.com/a\nhttps://example.com/b'}
          description="One on each line."
          {...bind('urls')}
        />
      );
    case 'flow':
      return (
        <div className="flow-fields">
          <TextField
            label="Flow"
            rows={10}
            isCode
            placeholder={FLOW}
            description="A flow or form instructions, as in a file."
            {...bind('flow')}
          />
          <TextField
            label="Variables"
            rows={3}
            isCode
            placeholder={'{ "query": "kettle" }'}
            description="Optional. They fill the flow’s {{names}}."
            {...bind('variables')}
          />
        </div>
      );
    case 'reviews':
      return (
        <div className="columns">
          <TextField
            label="Most reviews"
            inputMode="numeric"
            placeholder="5000"
            description="Each is classified and stored."
            {...bind('maxReviews')}
          />
        </div>
      );
    case 'scraper':
      return <ScraperChoice {...editor} />;
    default:
      return null;
  }
}

function ScraperChoice({ draft, change }: Editor): ReactNode {
  const { gannet, client } = useSession();
  const query = useQuery({
    queryKey: ['scrapers', 'runnable'],
    queryFn: ({ signal }) => gannet.scrapers.list({ client: client.id, signal }).all(),
  });
  return (
    <Loaded query={query}>
      {(scrapers) => {
        const named = scrapers.filter(({ name }) => name === draft.scraper);
        const chosen = named.find((scraper) => scraper.client) ?? named[0];
        const names = new Set([...scrapers.map(({ name }) => name), draft.scraper]);
        const versions = (chosen?.versions ?? []).map(({ version, variant, deprecatedAt }) => ({
          id: version,
          label: `${version} (${deprecatedAt ? 'deprecated' : variant})`,
        }));
        return (
          <div className="columns">
            <Select
              label="Scraper"
              description={chosen?.description}
              options={[...names].map((id) => ({ id, label: id }))}
              value={draft.scraper}
              onChange={(scraper) => change({ scraper, version: '' })}
            />
            <Select
              label="Version"
              options={[{ id: '', label: 'By its share of the traffic' }, ...versions]}
              value={draft.version}
              onChange={(version) => change({ version })}
            />
          </div>
        );
      }}
    </Loaded>
  );
}
