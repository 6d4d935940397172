import {
  AppWindow,
  FileText,
  GraduationCap,
  type LucideIcon,
  MousePointerClick,
  Network,
  ShoppingBag,
  Star,
  Table2,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { useDemo } from '../app/demo.js';
import { ExternalLink } from '../ui/links.js';
import { type Draft, NEW_DRAFT } from './draft.js';

type Starter = {
  title: string;
  text: string;
  icon: LucideIcon;
  draft: Partial<Draft>;
  /** What completes the draft, given the demo site's address. */
  onDemo: (site: string) => Partial<Draft>;
};

const STARTERS: Starter[] = [
  {
    title: 'Read an article',
    text: 'Clean Markdown, without the menus and banners.',
    icon: FileText,
    draft: { mode: 'scrape', extraction: null },
    onDemo: (site) => ({ url: `${site}/guide` }),
  },
  {
    title: 'Turn a list into a table',
    text: 'Results, listings or posts as records, with no selectors.',
    icon: Table2,
    draft: { mode: 'scrape', extraction: 'records' },
    onDemo: (site) => ({ url: `${site}/shop` }),
  },
  {
    title: 'Read a product',
    text: 'Its name, price and stock, each with its evidence.',
    icon: ShoppingBag,
    draft: { mode: 'scrape', extraction: 'product' },
    onDemo: (site) => ({ url: `${site}/shop/storm-kettle` }),
  },
  {
    title: 'Render an app',
    text: 'A page that needs its scripts gets a browser, unasked.',
    icon: AppWindow,
    draft: { mode: 'scrape', extraction: null },
    onDemo: (site) => ({ url: `${site}/tides` }),
  },
  {
    title: 'Crawl a site',
    text: 'Every page as Markdown, ready to export.',
    icon: Network,
    draft: { mode: 'crawl', extraction: null },
    onDemo: (site) => ({ url: `${site}/` }),
  },
  {
    title: 'Run a flow',
    text: 'Click, type and turn pages in a real browser.',
    icon: MousePointerClick,
    draft: { mode: 'flow' },
    onDemo: (site) => ({ flow: JSON.stringify(pagingFlowOn(site), null, 2) }),
  },
  {
    title: 'Collect reviews',
    text: 'What customers said, rated and classified.',
    icon: Star,
    draft: { mode: 'reviews' },
    onDemo: (site) => ({ url: `${site}/cafe` }),
  },
  {
    title: 'Teach by example',
    text: 'Type a few values, and get a scraper for pages like it.',
    icon: GraduationCap,
    draft: { mode: 'learn' },
    onDemo: (site) => ({
      fieldNames: ['name', 'price', 'stock'],
      examples: [
        { url: `${site}/shop/storm-kettle`, values: ['Storm kettle', '64', 'Sold out'], json: '' },
        { url: `${site}/shop/wool-hat`, values: ['Wool hat', '24', 'In stock'], json: '' },
      ],
      trialUrl: `${site}/shop/dry-bag`,
    }),
  },
];

function pagingFlowOn(site: string): object {
  const products = {
    type: 'extract',
    name: 'products',
    selector: '.product',
    multiple: true,
    fields: { name: 'h3', price: '.price' },
  };
  return {
    startUrl: `${site}/shop`,
    steps: [{ type: 'paginate', selector: 'a[rel=next]', maxPages: 2, extractSteps: [products] }],
  };
}

type Props = { send: (changes: Partial<Draft>) => void; prepare: (changes: Partial<Draft>) => void };

/** What the Playground shows until its first request. A starter runs on the demo site, or else fills the form. */
export function Starters({ send, prepare }: Props): ReactNode {
  const { site, isPending } = useDemo();
  if (isPending) return null;
  return (
    <section className="starters stack">
      <div>
        <h2>Things to try</h2>
        {site && (
          <p className="muted small">
            Each runs at once, on the <ExternalLink href={site}>demo site</ExternalLink> that comes with
            Gannet.
          </p>
        )}
      </div>
      <div className="columns">
        {STARTERS.map(({ title, text, icon: Icon, draft, onDemo }) => (
          <button
            key={title}
            type="button"
            onClick={() => (site ? send({ ...NEW_DRAFT, ...draft, ...onDemo(site) }) : prepare(draft))}
          >
            <Icon />
            <strong>{title}</strong>
            <span className="muted small">{text}</span>
          </button>
        ))}
      </div>
    </section>
  );
}
