import { useState } from 'react';
import { useGannet } from '../app/session.js';

/**
 * State that outlives its view, so that a visit to a job loses nothing. It is kept by client, and so
 * ends at sign-out.
 */
export function useKept<Value>(
  values: WeakMap<object, Value>,
  initial: (kept?: Value) => Value,
): [Value, (value: Value) => void] {
  const gannet = useGannet();
  const [value, setValue] = useState(() => initial(values.get(gannet)));
  const keep = (next: Value): void => {
    values.set(gannet, next);
    setValue(next);
  };
  return [value, keep];
}
