import type { Scraper, ScraperVersion, VersionFigures } from 'gannet-scraper/client';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useSession } from '../app/session.js';
import { jobHref } from '../jobs/job-parts.js';
import { DialogButton, useRefreshing } from '../ui/acts.js';
import { StatusBadge } from '../ui/badge.js';
import { ConfirmButton } from '../ui/dialog.js';
import { Meter } from '../ui/figures.js';
import { count, formatDuration, formatNumber, formatPercent } from '../ui/format.js';
import { Time } from '../ui/time.js';
import { withQuery } from '../ui/url-state.js';
import { Facts } from '../ui/view.js';
import { DefinitionDialog, TrafficDialog, type VersionProps } from './version-dialogs.js';
import { stableOf, standingOf } from './versions.js';

const KINDS = { flow: 'A flow', recipe: 'A recipe', builtIn: 'A built-in scraper' };
const PRIORITY_NOTES = ['', ', of high and urgent jobs', ', of urgent jobs'];

type Props = { scraper: Scraper; client: string; version: ScraperVersion; figures?: VersionFigures };

export function VersionCard({ scraper, client, version, figures }: Props): ReactNode {
  const { can } = useSession();
  const mayChange = scraper.client !== null && can('submit');
  const { label, tone } = standingOf(version);
  const { trafficPercent, mendedFrom, createdAt } = version;
  const jobs = withQuery('/jobs', { client, scraper: scraper.name, scraperVersion: version.version });
  return (
    <section className="card version" aria-label={`Version ${version.version}`}>
      <div>
        <div className="row">
          <h3>{version.version}</h3>
          <StatusBadge status={label} tone={tone} />
          {mayChange && (
            <DialogButton
              size="small"
              variant="quiet"
              dialog={(close) => <DefinitionDialog scraper={scraper} version={version} onClose={close} />}
            >
              Definition
            </DialogButton>
          )}
        </div>
        <p className="muted small">
          {mendedFrom ? (
            <Link href={jobHref(mendedFrom.jobId)}>Mended from {mendedFrom.version}</Link>
          ) : (
            KINDS[version.kind]
          )}
          {createdAt && (
            <>
              , added <Time iso={createdAt} />
            </>
          )}
        </p>
      </div>
      <div className="version-traffic">
        <p>
          <strong>{trafficPercent}%</strong>{' '}
          <span className="muted">of the traffic{PRIORITY_NOTES[version.minPriority]}</span>
        </p>
        <Meter
          label={`${trafficPercent}% of the traffic`}
          total={100}
          parts={[{ amount: trafficPercent, tone }]}
        />
      </div>
      <Facts
        facts={{
          'Page success': <strong>{formatPercent(figures?.pageSuccessRate)}</strong>,
          'Time per page': <strong>{formatDuration(figures?.msPerPage)}</strong>,
          'Average job': formatDuration(figures?.averageDurationMs),
          Pages: formatNumber(figures ? figures.pages + figures.failedPages : 0),
          Drifted: version.kind === 'recipe' && formatNumber(figures?.driftedPages ?? 0),
          Jobs: <Link href={jobs}>{count(figures?.jobs ?? 0, 'job')}</Link>,
        }}
      />
      {mayChange && (
        <div className="row">
          <Controls scraper={scraper} version={version} />
        </div>
      )}
    </section>
  );
}

function Controls({ scraper, version }: VersionProps): ReactNode {
  const { scrapers } = useSession().gannet;
  const refreshing = useRefreshing();
  const target = [scraper.name, version.version, { client: scraper.client ?? undefined }] as const;
  const stable = stableOf(scraper);
  if (version === stable)
    return <p className="muted small">It takes all the traffic that the others leave.</p>;
  const isOnTrial = !version.deprecatedAt;
  const isRollback = version.deprecatedAt && version.variant === 'stable';
  return (
    <>
      <ConfirmButton
        label={isRollback ? 'Roll back' : 'Promote'}
        question={`Make ${version.version} the stable version?`}
        size="small"
        variant={isOnTrial ? 'primary' : 'secondary'}
        onConfirm={() => refreshing(scrapers.promote(...target))}
      >
        It takes the traffic of {stable.version}, which is deprecated. You can roll back to that later.
      </ConfirmButton>
      {isOnTrial && (
        <>
          <DialogButton
            size="small"
            dialog={(close) => <TrafficDialog scraper={scraper} version={version} onClose={close} />}
          >
            Set traffic
          </DialogButton>
          <ConfirmButton
            label="Deprecate"
            question={`Deprecate ${version.version}?`}
            size="small"
            variant="danger"
            onConfirm={() => refreshing(scrapers.deprecate(...target))}
          >
            Its traffic goes to {stable.version}. It still runs for a caller who pins it.
          </ConfirmButton>
        </>
      )}
      {version.deprecatedAt && (
        <ConfirmButton
          label="Delete"
          question={`Delete ${version.version}?`}
          size="small"
          variant="danger"
          onConfirm={() => refreshing(scrapers.deleteVersion(...target))}
        >
          It is gone for good, and a caller who pins it is refused. Its jobs stay.
        </ConfirmButton>
      )}
    </>
  );
}
