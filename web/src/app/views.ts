import {
  CalendarClock,
  FlaskConical,
  GitBranch,
  KeyRound,
  Layers,
  LayoutDashboard,
  type LucideIcon,
  Network,
  Star,
  Webhook,
} from 'lucide-react';
import { type ComponentType, lazy } from 'react';

export type ViewEntry = {
  /** A pattern such as `/jobs/:id`. The view reads its parts with wouter's `useParams`. */
  path: string;
  view: ComponentType;
  /** Puts it in the navigation. */
  link?: { label: string; icon: LucideIcon };
  isForAdmin?: boolean;
};

/** Each view is fetched when it is first shown. No path may start as one of the API's does. */
export const VIEWS: ViewEntry[] = [
  {
    path: '/',
    view: lazy(() => import('../playground/playground.js')),
    link: { label: 'Playground', icon: FlaskConical },
  },
  {
    path: '/overview',
    view: lazy(() => import('../overview/overview.js')),
    link: { label: 'Overview', icon: LayoutDashboard },
  },
  { path: '/jobs', view: lazy(() => import('../jobs/jobs.js')), link: { label: 'Jobs', icon: Layers } },
  { path: '/jobs/:id', view: lazy(() => import('../jobs/job.js')) },
  {
    path: '/scrapers',
    view: lazy(() => import('../scrapers/scrapers.js')),
    link: { label: 'Scrapers', icon: GitBranch },
  },
  { path: '/scrapers/:name', view: lazy(() => import('../scrapers/scraper.js')) },
  {
    path: '/schedules',
    view: lazy(() => import('../schedules/schedules.js')),
    link: { label: 'Schedules', icon: CalendarClock },
  },
  { path: '/schedules/:id', view: lazy(() => import('../schedules/schedule.js')) },
  {
    path: '/reviews',
    view: lazy(() => import('../reviews/reviews.js')),
    link: { label: 'Reviews', icon: Star },
  },
  { path: '/reviews/:id', view: lazy(() => import('../reviews/review.js')) },
  { path: '/reviews/issues/:id', view: lazy(() => import('../reviews/issue.js')) },
  {
    path: '/webhooks',
    view: lazy(() => import('../admin/webhooks.js')),
    link: { label: 'Webhooks', icon: Webhook },
  },
  {
    path: '/clients',
    view: lazy(() => import('../admin/clients.js')),
    link: { label: 'Clients and keys', icon: KeyRound },
    isForAdmin: true,
  },
  { path: '/clients/:id', view: lazy(() => import('../admin/client.js')), isForAdmin: true },
  {
    path: '/proxies',
    view: lazy(() => import('../admin/proxies.js')),
    link: { label: 'Proxies', icon: Network },
    isForAdmin: true,
  },
];
