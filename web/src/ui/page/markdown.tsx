import './markdown.css';
import { Image } from 'lucide-react';
import MarkdownIt from 'markdown-it';
import { createElement, Fragment, type ReactNode, useMemo } from 'react';
import { MAX_SHOWN_CHARACTERS } from '../code.js';
import { count } from '../format.js';
import { ExternalLink } from '../links.js';
import { Notice } from '../states.js';
import { Scroller } from '../table.js';

/** It only parses: HTML is recognised so that a cell's `<br>` can break a line, and is otherwise shown as text. */
const parser = new MarkdownIt({ html: true });
parser.validateLink = () => true;

type Token = ReturnType<typeof parser.parse>[number];

const PLAIN_TAGS = new Set([
  'p',
  'blockquote',
  'ul',
  'li',
  'thead',
  'tbody',
  'tr',
  'th',
  'td',
  'em',
  'strong',
  's',
]);

/** Scraped Markdown, built as React elements. No markup, style or image of the site reaches the page. */
export function Markdown({ text }: { text: string }): ReactNode {
  const content = useMemo(() => render(parser.parse(text.slice(0, MAX_SHOWN_CHARACTERS), {})), [text]);
  const hidden = text.length - MAX_SHOWN_CHARACTERS;
  return (
    <div className="markdown" dir="auto">
      {content}
      {hidden > 0 && <Notice>And {count(hidden, 'more character')}. Copy takes them all.</Notice>}
    </div>
  );
}

/** The tokens are flat, with one that opens and one that closes each element. */
function render(tokens: Token[]): ReactNode {
  const open: { token: Token; siblings: ReactNode[] }[] = [];
  let nodes: ReactNode[] = [];
  const add = (node: ReactNode): number => nodes.push(<Fragment key={nodes.length}>{node}</Fragment>);
  for (const token of tokens) {
    if (token.nesting === 1) {
      open.push({ token, siblings: nodes });
      nodes = [];
    } else if (token.nesting === 0) {
      add(
        leaf(
          token,
          open.some((parent) => parent.token.tag === 'a'),
        ),
      );
    } else {
      const children = nodes;
      const parent = open.pop();
      nodes = parent?.siblings ?? [];
      add(element(parent?.token ?? token, children));
    }
  }
  return nodes;
}

function element(token: Token, children: ReactNode): ReactNode {
  const { tag, hidden } = token;
  if (tag === 'a') return <ExternalLink href={String(token.attrGet('href'))}>{children}</ExternalLink>;
  if (tag === 'ol') return <ol start={Number(token.attrGet('start') ?? 1)}>{children}</ol>;
  // One level down, since the view has the only h1.
  if (/^h[1-6]$/.test(tag)) return createElement(`h${Math.min(6, Number(tag[1]) + 1)}`, null, children);
  if (tag === 'table') {
    return (
      <Scroller label="Table">
        <table>{children}</table>
      </Scroller>
    );
  }
  return PLAIN_TAGS.has(tag) && !hidden ? createElement(tag, null, children) : children;
}

function leaf(token: Token, isInLink: boolean): ReactNode {
  const { type, content } = token;
  switch (type) {
    case 'inline':
      return render(token.children ?? []);
    case 'softbreak':
      return '\n';
    case 'hardbreak':
      return <br />;
    case 'hr':
      return <hr />;
    case 'code_inline':
      return <code>{content}</code>;
    case 'fence':
    case 'code_block':
      return <pre>{content}</pre>;
    case 'html_inline':
      return content === '<br>' ? <br /> : content;
    case 'html_block':
      return <p>{content}</p>;
    case 'image':
      return <RemoteImage src={isInLink ? '' : String(token.attrGet('src'))} alt={content} />;
    default:
      return content;
  }
}

/** Loading it would tell its site who is looking, so it is a link for those who want to. */
function RemoteImage({ src, alt }: { src: string; alt: string }): ReactNode {
  return (
    <ExternalLink href={src} className="remote-image">
      <Image /> {alt || 'Image'}
    </ExternalLink>
  );
}
