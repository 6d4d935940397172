import { type ReactNode, useState } from 'react';
import { Button } from './button.js';

/** The first few entries of a list, and the button that shows them all, if there are more. */
export function useShowAll<Entry>(entries: Entry[], atFirst: number): [shown: Entry[], toggle: ReactNode] {
  const [isWhole, setWhole] = useState(false);
  const toggle = entries.length > atFirst && (
    <Button size="small" variant="quiet" onPress={() => setWhole(!isWhole)}>
      {isWhole ? 'Show fewer' : `Show all ${entries.length}`}
    </Button>
  );
  return [isWhole ? entries : entries.slice(0, atFirst), toggle];
}
