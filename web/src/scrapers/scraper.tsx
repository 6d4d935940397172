import './scrapers.css';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { Scraper, VersionFigures } from 'gannet-scraper/client';
import { Play, Plus, Settings2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useParams } from 'wouter';
import { useSession } from '../app/session.js';
import { PeriodChoice, usePeriod } from '../overview/period.js';
import { SLOW_REFRESH_MS } from '../overview/scope.js';
import { DialogButton, ReadOnlyNotice } from '../ui/acts.js';
import { Badge } from '../ui/badge.js';
import { LinkButton } from '../ui/button.js';
import { Loaded } from '../ui/states.js';
import { useUrlState, withQuery } from '../ui/url-state.js';
import { View } from '../ui/view.js';
import { Comparison, Verdicts } from './comparison.js';
import { AddVersionDialog, DeleteScraper, SettingsDialog } from './scraper-dialogs.js';
import { VersionCard } from './version-card.js';
import { inOrder } from './versions.js';

export default function ScraperView(): ReactNode {
  const { name = '' } = useParams();
  const { gannet, can, client: own } = useSession();
  const client = useUrlState('client')[0].client || own.id;
  const period = usePeriod('30d');
  const query = useQuery({
    queryKey: ['scraper', name, client, period.id],
    queryFn: ({ signal }) =>
      Promise.all([
        gannet.scrapers.get(name, { client, signal }),
        gannet.stats.byVersion({ scraper: name, client, period: period.id, signal }),
      ]),
    placeholderData: keepPreviousData,
    refetchInterval: SLOW_REFRESH_MS,
  });
  const [scraper] = query.data ?? [];
  return (
    <View
      title={name}
      back={{ href: '/scrapers', label: 'Scrapers' }}
      badge={
        scraper &&
        (scraper.client === null ? <Badge>built in</Badge> : can('admin') && <Badge>{scraper.client}</Badge>)
      }
      description={scraper?.description}
      actions={
        scraper &&
        can('submit') && (
          <>
            {scraper.client && <Actions scraper={scraper} />}
            {client === own.id && (
              <LinkButton href={withQuery('/', { scraper: name })} variant="primary" icon={Play}>
                Run
              </LinkButton>
            )}
          </>
        )
      }
    >
      <Loaded query={query}>
        {([loaded, figures]) => (
          <>
            {loaded.client && !can('submit') && <ReadOnlyNotice to="shift traffic, promote or deprecate" />}
            <Verdicts scraper={loaded} figures={figures} />
            <div className="view-head">
              <h2>Versions</h2>
              <PeriodChoice period={period} />
            </div>
            <Versions scraper={loaded} client={client} figures={figures} />
            <Comparison scraper={loaded} figures={figures} />
          </>
        )}
      </Loaded>
    </View>
  );
}

function Actions({ scraper }: { scraper: Scraper }): ReactNode {
  return (
    <>
      <DeleteScraper scraper={scraper} />
      <DialogButton icon={Settings2} dialog={(close) => <SettingsDialog scraper={scraper} onClose={close} />}>
        Settings
      </DialogButton>
      <DialogButton icon={Plus} dialog={(close) => <AddVersionDialog scraper={scraper} onClose={close} />}>
        Add a version
      </DialogButton>
    </>
  );
}

function Versions({
  scraper,
  client,
  figures,
}: {
  scraper: Scraper;
  client: string;
  figures: VersionFigures[];
}): ReactNode {
  return (
    <div className="versions">
      {inOrder(scraper).map((version) => (
        <VersionCard
          key={version.version}
          scraper={scraper}
          client={client}
          version={version}
          figures={figures.find((row) => row.version === version.version)}
        />
      ))}
    </div>
  );
}
