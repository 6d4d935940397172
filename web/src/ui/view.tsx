import './view.css';
import { ChevronLeft } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';

type Props = {
  title: string;
  description?: ReactNode;
  /** Shown beside the title, such as a status. */
  badge?: ReactNode;
  actions?: ReactNode;
  back?: { href: string; label: string };
  children: ReactNode;
};

/** The frame of a view: its heading, the tab's title, and its parts one below another. */
export function View({ title, description, badge, actions, back, children }: Props): ReactNode {
  return (
    <div className="view">
      <title>{`${title} · Gannet`}</title>
      <div className="view-head">
        <div>
          {back && (
            <Link className="view-back" href={back.href}>
              <ChevronLeft /> {back.label}
            </Link>
          )}
          <div className="row">
            <h1>{title}</h1>
            {badge}
          </div>
          {description && <div className="muted">{description}</div>}
        </div>
        {actions && <div className="row">{actions}</div>}
      </div>
      {children}
    </div>
  );
}

type CardProps = {
  title?: string;
  description?: ReactNode;
  actions?: ReactNode;
  /** Lets the content, such as a table, reach the card's edges. */
  isFlush?: boolean;
  children: ReactNode;
};

export function Card({ title, description, actions, isFlush, children }: CardProps): ReactNode {
  return (
    <section className="card" data-flush={isFlush || undefined}>
      {(title || actions) && (
        <div className="card-head">
          <div>
            {title && <h2>{title}</h2>}
            {description && <p className="muted small">{description}</p>}
          </div>
          {actions && <div className="row">{actions}</div>}
        </div>
      )}
      <div className="card-body stack">{children}</div>
    </section>
  );
}

/** Names with their values. Those with no value are left out. */
export function Facts({ facts }: { facts: Record<string, ReactNode> }): ReactNode {
  const given = Object.entries(facts).filter(([, value]) => value || value === 0);
  return (
    <dl className="facts">
      {given.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
