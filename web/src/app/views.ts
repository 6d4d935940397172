import { FlaskConical, type LucideIcon } from 'lucide-react';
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
];
