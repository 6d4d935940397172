import { BookOpen, LogOut, Menu, Monitor, Moon, Sun, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link, useLocation } from 'wouter';
import { type Theme, theme } from '../theme/theme.js';
import { IconButton } from '../ui/button.js';
import { Segmented } from '../ui/segmented.js';
import { Brand } from './brand.js';
import { savedKey, useSession } from './session.js';
import { useStored } from './stored.js';
import { VIEWS, type ViewEntry } from './views.js';

const THEMES = [
  { id: 'system', label: 'System theme', icon: Monitor },
  { id: 'light', label: 'Light theme', icon: Sun },
  { id: 'dark', label: 'Dark theme', icon: Moon },
] as const;

/** On a narrow screen it is a bar, whose menu opens below it. */
export function Sidebar(): ReactNode {
  const { client, key, can } = useSession();
  const [isOpen, setOpen] = useState(false);
  const chosenTheme = useStored(theme) ?? 'system';
  const linksOf = (views: ViewEntry[]): ReactNode =>
    views.map((view) => <ViewLink key={view.path} {...view} onClick={() => setOpen(false)} />);
  const adminViews = VIEWS.filter(({ isForAdmin }) => isForAdmin && can('admin'));
  return (
    <header className="sidebar" data-open={isOpen || undefined}>
      <div className="sidebar-top">
        <Brand />
        <IconButton
          label="Menu"
          icon={isOpen ? X : Menu}
          aria-expanded={isOpen}
          onPress={() => setOpen(!isOpen)}
        />
      </div>
      <nav aria-label="Views">
        {linksOf(VIEWS.filter(({ isForAdmin }) => !isForAdmin))}
        {adminViews.length > 0 && <p className="sidebar-group">Admin</p>}
        {linksOf(adminViews)}
        <a className="sidebar-docs" href="/docs" target="_blank" rel="noreferrer">
          <BookOpen /> API reference
        </a>
      </nav>
      <div className="sidebar-foot">
        <Segmented<Theme>
          label="Theme"
          options={THEMES}
          value={chosenTheme}
          onChange={theme.set}
          hasOnlyIcons
        />
        <div className="sidebar-account">
          <p>
            <strong className="truncate">{client.id}</strong>
            <span className="truncate muted small">
              {can('admin') ? 'admin' : key.scopes.join(' and ')} key
            </span>
          </p>
          <IconButton label="Sign out" icon={LogOut} onPress={() => savedKey.set(null)} />
        </div>
      </div>
    </header>
  );
}

function ViewLink({ path, link, onClick }: ViewEntry & { onClick: () => void }): ReactNode {
  const [shown] = useLocation();
  if (!link) return null;
  const isCurrent = shown === path || shown.startsWith(`${path}/`);
  return (
    <Link href={path} aria-current={isCurrent ? 'page' : undefined} onClick={onClick}>
      <link.icon /> {link.label}
    </Link>
  );
}
