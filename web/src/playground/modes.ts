import {
  Boxes,
  FileText,
  GraduationCap,
  ListChecks,
  type LucideIcon,
  MousePointerClick,
  Network,
  Star,
} from 'lucide-react';
import type { Mode } from './draft.js';

type About = { label: string; icon: LucideIcon; verb: string; purpose: string };

export const MODES: Record<Mode, About> = {
  scrape: {
    label: 'Scrape',
    icon: FileText,
    verb: 'Scrape',
    purpose: 'Paste a URL and press Enter, to get the page as Markdown, data and a screenshot.',
  },
  crawl: {
    label: 'Crawl',
    icon: Network,
    verb: 'Start the crawl',
    purpose: 'Follow the links of a site, and scrape every page.',
  },
  batch: {
    label: 'Batch',
    icon: ListChecks,
    verb: 'Start the batch',
    purpose: 'Scrape a list of URLs as one job.',
  },
  flow: {
    label: 'Flow',
    icon: MousePointerClick,
    verb: 'Run the flow',
    purpose: 'Sign in, search and turn pages in a real browser.',
  },
  reviews: {
    label: 'Reviews',
    icon: Star,
    verb: 'Collect reviews',
    purpose: 'Collect the customer reviews of a listing.',
  },
  scraper: {
    label: 'Scraper',
    icon: Boxes,
    verb: 'Run the scraper',
    purpose: 'Run a built-in scraper, or one that you saved.',
  },
  learn: {
    label: 'Learn',
    icon: GraduationCap,
    verb: 'Learn a recipe',
    purpose: 'Type the values that you want from a page, and Gannet learns to read every page like it.',
  },
};

export function isMode(name: string): name is Mode {
  return Object.hasOwn(MODES, name);
}
