import type { HtmlDocument } from '../../content/index.js';
import { pointerTo } from '../../core/index.js';
import { type Evidence, type Extraction, evidenceAt, noEvidence, type Place } from '../evidence.js';

/** A value, and the place on the page that gave it. */
export type Finding<T = string> = Place & { value: T; source: 'markup' | 'selector' };

/** An object's fields before they are split into data and evidence. What is undefined becomes null. */
export type Findings = Record<string, Finding<unknown> | Finding<unknown>[] | undefined>;

/** The same place with a value read from it, if there is one. */
export function refine<From, To>(
  finding: Finding<From> | undefined,
  read: (value: From) => To | null | undefined,
): Finding<To> | undefined {
  const value = finding && read(finding.value);
  return finding && value !== undefined && value !== null ? { ...finding, value } : undefined;
}

/** Like `refine`, for many. Those that give no value are left out. */
export function refineAll<From, To>(
  findings: readonly (Finding<From> | undefined)[],
  read: (value: From) => To | null | undefined,
): Finding<To>[] {
  return findings.flatMap((finding) => refine(finding, read) ?? []);
}

export function distinct<T>(findings: readonly Finding<T>[]): Finding<T>[] {
  const seen = new Set<T>();
  return findings.filter(({ value }) => !seen.has(value) && seen.add(value));
}

/** The object that findings make up. Their evidence goes into `evidence`, under `pointer`. */
export function report(
  document: HtmlDocument,
  findings: Findings,
  evidence: Record<string, Evidence>,
  pointer = '',
): Record<string, unknown> {
  const settle = (found: Findings[string], at: string): unknown => {
    const first = Array.isArray(found) ? found[0] : found;
    evidence[at] = first ? evidenceAt(document, first, first.source) : noEvidence(document);
    if (Array.isArray(found)) return found.map((member, index) => settle(member, pointerTo(at, index)));
    return found ? found.value : null;
  };
  return Object.fromEntries(
    Object.entries(findings).map(([name, found]) => [name, settle(found, pointerTo(pointer, name))]),
  );
}

/** What a preset gives for a page that is not of its kind. */
export function nothingFound(code: string, message: string, data: unknown = null): Extraction {
  return { data, evidence: {}, warnings: [{ code, message }] };
}
