import { useEffect, useState } from 'react';
import { isUnauthorized, openSession, type Session, savedKey, takeLinkedKey } from './session.js';

type State = { apiKey?: string; session?: Session; error?: unknown; isPending?: boolean };

/** Signs in with a linked key, the saved key or a typed one, and follows what other tabs do. */
export function useSignIn(): State & { signIn: (apiKey: string) => void } {
  const [state, setState] = useState<State>(() => pending(linkedAtStart ?? savedKey.get()));
  const { apiKey, isPending } = state;

  useEffect(() => {
    if (!apiKey || !isPending) return;
    let isCurrent = true;
    openSession(apiKey).then(
      (session) => {
        if (!isCurrent) return;
        setState({ apiKey, session });
        savedKey.set(apiKey);
      },
      (error) => {
        if (!isCurrent) return;
        // A bad link must not cost the user the key that they had.
        if (isUnauthorized(error) && savedKey.get() === apiKey) savedKey.set(null);
        setState({ apiKey, error });
      },
    );
    return () => {
      isCurrent = false;
    };
  }, [apiKey, isPending]);

  useEffect(() => {
    const follow = (key: string | null): void =>
      setState((state) => (state.session && state.apiKey === key ? state : pending(key)));
    const followLink = (): void => {
      const key = takeLinkedKey();
      if (key) follow(key);
    };
    const unsubscribe = savedKey.subscribe(() => follow(savedKey.get()));
    addEventListener('hashchange', followLink);
    return () => {
      unsubscribe();
      removeEventListener('hashchange', followLink);
    };
  }, []);

  return { ...state, signIn: (key) => setState(pending(key.trim())) };
}

const linkedAtStart = takeLinkedKey();

function pending(apiKey: string | null): State {
  return apiKey ? { apiKey, isPending: true } : {};
}
