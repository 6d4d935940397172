import type { Page } from 'gannet-scraper/client';
import type { ReactNode } from 'react';
import { Badge } from '../badge.js';
import { ExternalLink } from '../links.js';
import { Facts } from '../view.js';
import { type Cell, textOf } from './cells.js';

export type Evidence = NonNullable<Page['evidence']>[string];

const SOURCES: Record<Evidence['source'], string> = {
  selector: 'An element of the page',
  markup: 'The page’s markup for machines',
  model: 'A language model',
};

/** Where on the page a value came from. */
export function EvidenceDetails({ cell, evidence }: { cell: Cell; evidence: Evidence }): ReactNode {
  const { found, source, quote, selector, attribute, url } = evidence;
  const text = textOf(cell.value);
  return (
    <>
      <div className="evidence-head">
        <strong>{cell.name}</strong>
        <Badge tone={found ? 'good' : 'warn'}>{found ? 'Found on the page' : 'Not found on the page'}</Badge>
      </div>
      {quote && (
        <blockquote dir="auto">
          <Marked text={quote} part={text} />
        </blockquote>
      )}
      <Facts
        facts={{
          Value: text !== quote && text,
          Source: SOURCES[source],
          Selector: selector && <code>{selector}</code>,
          Attribute: attribute && <code>{attribute}</code>,
          Page: url && <ExternalLink href={url} />,
        }}
      />
    </>
  );
}

function Marked({ text, part }: { text: string; part: string }): ReactNode {
  const start = part ? text.indexOf(part) : -1;
  if (start < 0) return text;
  return (
    <>
      {text.slice(0, start)}
      <mark>{part}</mark>
      {text.slice(start + part.length)}
    </>
  );
}
