import { GannetClientError } from 'gannet-scraper/client';
import { Star } from 'lucide-react';
import type { ReactNode } from 'react';
import { useDemo } from '../app/demo.js';
import { useSession } from '../app/session.js';
import { ActButton } from '../ui/acts.js';
import { LinkButton } from '../ui/button.js';
import { EmptyState } from '../ui/states.js';
import { Card } from '../ui/view.js';
import { ImportButton } from './import-button.js';
import { useUrt } from './scope.js';

/** A collection is kept for the key's own client, so none is offered while an admin looks at another. */
export function FirstCollection(): ReactNode {
  const { gannet, can, client: own } = useSession();
  const { client = own.id } = useUrt();
  const { site, isPending } = useDemo();
  const collectDemo = async (): Promise<void> => {
    const { error } = await gannet.reviews(`${site}/cafe`);
    if (error) throw new GannetClientError(error.code, error.message);
  };
  const actions = (
    <>
      {site && (
        <ActButton variant="primary" onAct={collectDemo}>
          Try the demo café
        </ActButton>
      )}
      <LinkButton href="/?mode=reviews" variant={site ? 'secondary' : 'primary'}>
        Collect from a listing
      </LinkButton>
      <ImportButton />
    </>
  );
  return (
    <Card>
      <EmptyState
        icon={Star}
        title={client === own.id ? 'No reviews yet' : `${client} has no reviews`}
        action={can('submit') && client === own.id && !isPending && actions}
      >
        Gannet reads a Google Maps listing or any page of reviews, finds what customers praise and complain
        of, and turns the complaints into issues, each with an owner.
        {can('admin') && ' Each client has its own reviews, and those of the command line are under “local”.'}
      </EmptyState>
    </Card>
  );
}
