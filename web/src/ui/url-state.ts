import { useSearchParams } from 'wouter';

export type UrlState<Name extends string> = [
  values: Record<Name, string>,
  change: (changes: Partial<Record<Name, string>>, options?: { replace?: boolean }) => void,
];

/** Values kept in the address's query, so that a view can be linked to and gone back to. One that is absent is ''. */
export function useUrlState<Name extends string>(...names: Name[]): UrlState<Name> {
  const [params, setParams] = useSearchParams();
  const values = Object.fromEntries(names.map((name) => [name, params.get(name) ?? '']));
  return [
    values as Record<Name, string>,
    (changes, options) =>
      setParams(given({ ...Object.fromEntries(new URLSearchParams(location.search)), ...changes }), options),
  ];
}

type Values = Record<string, string | null | undefined>;

/** Without those that are empty. */
export function given<Some extends Values>(
  values: Some,
): Record<string, string> & { [Name in keyof Some]?: string } {
  return Object(Object.fromEntries(Object.entries(values).filter(([, value]) => value)));
}

export function withQuery(path: string, values: Values): string {
  const query = new URLSearchParams(given(values)).toString();
  return query ? `${path}?${query}` : path;
}

/** An address may be mistyped, so its value counts only if it is among the choices. */
export function chosen<Id extends string>(value: string, ids: readonly Id[]): Id | undefined {
  return ids.find((id) => id === value);
}
