import { useSyncExternalStore } from 'react';

export type Stored<Value extends string> = {
  get: () => Value | null;
  set: (value: Value | null) => void;
  subscribe: (listener: () => void) => () => void;
};

/** A value that this browser keeps, and that all its tabs share. Where storage is blocked, it lasts for the page. */
export function stored<Value extends string = string>(name: string): Stored<Value> {
  const storage = storageIfAllowed();
  const listeners = new Set<() => void>();
  let current = (storage?.getItem(name) ?? null) as Value | null;
  const announce = (value: Value | null): void => {
    current = value;
    for (const listener of listeners) listener();
  };
  addEventListener('storage', ({ key, newValue }) => {
    if (key === name || key === null) announce(newValue as Value | null);
  });
  return {
    get: () => current,
    set: (value) => {
      if (value === null) storage?.removeItem(name);
      else storage?.setItem(name, value);
      announce(value);
    },
    subscribe: (listener) => {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}

export function useStored<Value extends string>({ subscribe, get }: Stored<Value>): Value | null {
  return useSyncExternalStore(subscribe, get);
}

function storageIfAllowed(): Storage | undefined {
  try {
    return localStorage;
  } catch {
    return undefined;
  }
}
