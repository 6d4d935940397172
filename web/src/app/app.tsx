import { MutationCache, QueryCache, QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { I18nProvider, RouterProvider } from 'react-aria-components';
import { navigate } from 'wouter/use-browser-location';
import { Layout } from './layout.js';
import { isUnauthorized, type Session, SessionContext } from './session.js';
import { SignIn } from './sign-in.js';
import { useSignIn } from './use-sign-in.js';

export function App(): ReactNode {
  const { session, ...attempt } = useSignIn();
  return (
    <I18nProvider locale="en-US">
      <RouterProvider navigate={navigate}>
        {session ? (
          <SignedIn
            key={session.key.id}
            session={session}
            onRefused={() => attempt.signIn(attempt.apiKey ?? '')}
          />
        ) : (
          <SignIn {...attempt} />
        )}
      </RouterProvider>
    </I18nProvider>
  );
}

/** Each key has a cache of its own, so that nothing of one client is shown to the next. */
function SignedIn({ session, onRefused }: { session: Session; onRefused: () => void }): ReactNode {
  const [queries] = useState(() => createQueryClient(onRefused));
  return (
    <SessionContext value={session}>
      <QueryClientProvider client={queries}>
        <Layout />
      </QueryClientProvider>
    </SessionContext>
  );
}

/** A key that is revoked while in use is tried once more at sign-in, which then says why it failed. */
function createQueryClient(onRefused: () => void): QueryClient {
  const onError = (error: unknown): void => {
    if (isUnauthorized(error)) onRefused();
  };
  return new QueryClient({
    queryCache: new QueryCache({ onError }),
    mutationCache: new MutationCache({ onError }),
    // GannetClient retries what is worth retrying, and a server on this machine answers while it is offline.
    defaultOptions: {
      queries: { retry: false, networkMode: 'always' },
      mutations: { networkMode: 'always' },
    },
  });
}
