// The URT's codes, in a reader's words.
import { useQuery } from '@tanstack/react-query';
import type { DeclineReason, IssueResolution, IssueState, Span, Valence } from 'gannet-scraper/client';
import { useGannet } from '../app/session.js';
import type { Tone } from '../ui/badge.js';
import type { Option } from '../ui/fields.js';

export const VALENCES: Record<Valence, { label: string; sign: string; tone: Tone }> = {
  'V-': { label: 'Complaint', sign: '−', tone: 'bad' },
  'V+': { label: 'Praise', sign: '+', tone: 'good' },
  'V+-': { label: 'Mixed', sign: '±', tone: 'warn' },
  V0: { label: 'Neutral', sign: '·', tone: 'neutral' },
};

export const INTENSITIES: Record<Span['intensity'], string> = { I1: 'mild', I2: 'moderate', I3: 'strong' };

export const COMPARISONS: Partial<Record<NonNullable<Span['comparative']>, string>> = {
  'CR-B': 'better than before',
  'CR-W': 'worse than before',
  'CR-S': 'the same as before',
};

export const STATES: Record<IssueState, { label: string; tone: Tone }> = {
  DETECTED: { label: 'Detected', tone: 'warn' },
  ACKNOWLEDGED: { label: 'Acknowledged', tone: 'info' },
  IN_PROGRESS: { label: 'In progress', tone: 'info' },
  REOPENED: { label: 'Reopened', tone: 'bad' },
  RESOLVED: { label: 'Resolved', tone: 'good' },
  VERIFIED: { label: 'Verified', tone: 'good' },
  DECLINED: { label: 'Declined', tone: 'neutral' },
  STALE: { label: 'Stale', tone: 'neutral' },
};

export const OPEN_STATES: IssueState[] = ['DETECTED', 'ACKNOWLEDGED', 'IN_PROGRESS', 'REOPENED'];

export const DECLINE_REASONS: Record<DeclineReason, string> = {
  'DEC-NAR': 'Not actionable or not reproducible',
  'DEC-DUP': 'Duplicate of another issue',
  'DEC-OOS': 'Out of scope',
  'DEC-INS': 'Too little information',
  'DEC-EXT': 'Beyond our control',
  'DEC-POL': 'Intended, as a matter of policy',
  'DEC-OLD': 'Out of date',
};

export type ResolutionType = NonNullable<IssueResolution['resolution_type']>;

export const RESOLUTIONS: Record<ResolutionType, string> = {
  fix: 'Fix',
  workaround: 'Workaround',
  policy_change: 'Change of policy',
  training: 'Training',
  process_improvement: 'Better process',
  equipment: 'Equipment',
  other: 'Other',
};

export function keysOf<Id extends string>(words: Record<Id, unknown>): Id[] {
  return Object.keys(words) as Id[];
}

export function optionsOf<Id extends string>(words: Record<Id, string>): Option<Id>[] {
  return keysOf(words).map((id) => ({ id, label: words[id] }));
}

/** Gives the name of a domain, a category, a subcode or a cause. Until the list has come, that is its code. */
export function useCodeNames(): (code: string) => string {
  const { codes } = useGannet().urt;
  const { data } = useQuery({
    queryKey: ['code names'],
    queryFn: async ({ signal }) => {
      const { domains, causal_codes = [] } = await codes.list({ include_causal: true, signal });
      const categories = domains.flatMap((domain) => domain.categories ?? []);
      const subcodes = categories.flatMap((category) => category.subcodes ?? []);
      return new Map([
        ...domains.map(({ domain_code, name }) => [domain_code, name] as const),
        ...categories.map(({ category_code, name }) => [category_code, name] as const),
        ...subcodes.map(({ subcode, name }) => [subcode, name] as const),
        ...causal_codes.map(({ causal_code, name }) => [causal_code, name] as const),
      ]);
    },
    staleTime: Infinity,
  });
  return (code) => data?.get(code) ?? code;
}
