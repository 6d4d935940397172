import type { Element } from 'domhandler';
import { adjacentElement, classPattern, findElement, hasClass, rawTextOf } from '../dom/nodes.js';
import { anyOf, mayHave } from '../dom/scanned.js';
import { collapseSpaces } from '../dom/text.js';
import { texOfMathMl } from './mathml.js';

/** `tex` is empty for the drawn twin of a formula whose source stands elsewhere. */
export type Formula = { tex: string; isDisplay: boolean };

const SOURCE_ATTRIBUTES = anyOf('data-tex', 'data-latex', 'data-math');
const MAYBE_MATH = /math|tex|Math/;
const WRAPPER = classPattern('katex katex-display mwe-math-element MathJax MathJax_\\w+');
const DRAWN_BY_MATHJAX = /(?:^|\s)MathJax/;
const SOURCE_HOLDER = classPattern('math arithmatex');
const TEX_IMAGE = classPattern('latex tex math mwe-math-fallback-image-\\w+');
const DISPLAY = /(?:katex|math|image)-display|_Display|math-block|math display/;

/** Formulas in running text, in the delimiters that MathJax and KaTeX look for. */
const DELIMITED =
  /\\\((.{1,2000}?)\\\)|\\\[(.{1,2000}?)\\\]|\$\$([^$]{1,2000})\$\$|\$(?=[^$]{0,200}[\\^_])([^\s$](?:[^$]{0,200}[^\s$])?)\$(?!\d)/gs;

/** The formula that an element stands for, if it does. */
export function formulaOf(element: Element): Formula | undefined {
  const { name, attribs } = element;
  if (name === 'math') return formulaOfMathMl(element);
  if (name === 'script') {
    const type = attribs.type ?? '';
    return type.startsWith('math/tex') ? formula(rawTextOf(element), type.includes('display')) : undefined;
  }
  if (name === 'mjx-container') return formulaOfWrapper(element);
  const source =
    mayHave(element, SOURCE_ATTRIBUTES) &&
    (attribs['data-tex'] ?? attribs['data-latex'] ?? attribs['data-math']);
  if (source) return formula(source, name === 'div' || hasClass(element, DISPLAY));
  return hasClass(element, MAYBE_MATH) ? formulaOfClass(element) : undefined;
}

/** Splits text that a maths library would have typeset, had the page's scripts run. */
export function splitFormulas(text: string): (string | Formula)[] {
  const parts: (string | Formula)[] = [];
  let end = 0;
  for (const match of text.matchAll(DELIMITED)) {
    const [whole, parenthesised, bracketed, doubled, single] = match;
    const display = bracketed ?? doubled;
    parts.push(
      text.slice(end, match.index),
      formula(display ?? parenthesised ?? single ?? '', display !== undefined),
    );
    end = match.index + whole.length;
  }
  return [...parts, text.slice(end)];
}

function formulaOfClass(element: Element): Formula | undefined {
  if (element.name === 'img') {
    const { alt } = element.attribs;
    return alt && hasClass(element, TEX_IMAGE) ? formula(alt, hasClass(element, DISPLAY)) : undefined;
  }
  if (hasClass(element, DRAWN_BY_MATHJAX) && precedesSource(element)) return formula('', false);
  if (hasClass(element, WRAPPER)) return formulaOfWrapper(element);
  if (!hasClass(element, SOURCE_HOLDER) || element.children.length !== 1) return undefined;
  const [, open, tex = ''] =
    /^(\\\(|\\\[|\$\$|(?=\\begin))(.+?)(?:\\\)|\\\]|\$\$)?$/s.exec(rawTextOf(element).trim()) ?? [];
  return open === undefined ? undefined : formula(tex, open !== '\\(');
}

/** MathJax 2 puts a preview and a drawing before the script that holds the source. */
function precedesSource(element: Element): boolean {
  const next = adjacentElement(element, 'next');
  return [next, next && adjacentElement(next, 'next')].some(
    (sibling) => sibling?.name === 'script' && sibling.attribs.type?.startsWith('math/tex'),
  );
}

function formulaOfWrapper(wrapper: Element): Formula | undefined {
  const { display, 'data-latex': own } = wrapper.attribs;
  const isDisplay = display === 'true' || hasClass(wrapper, DISPLAY);
  const holder = findElement(wrapper, ({ name, attribs }) => name === 'math' || 'data-latex' in attribs);
  const source = own ?? holder?.attribs['data-latex'];
  if (source !== undefined) return formula(source, isDisplay);
  const found = holder && formulaOfMathMl(holder);
  return found && { tex: found.tex, isDisplay: isDisplay || found.isDisplay };
}

function formulaOfMathMl(math: Element): Formula {
  const annotation = findElement(
    math,
    ({ name, attribs }) => name === 'annotation' && /tex$/i.test(attribs.encoding ?? ''),
  );
  const tex = annotation ? rawTextOf(annotation) : math.attribs.alttext || math.attribs['data-latex'];
  return formula(
    tex || texOfMathMl(math).replace(/(?<=\\[a-z]+) (?=[}^_])/gi, ''),
    math.attribs.display === 'block',
  );
}

function formula(source: string, isDisplay: boolean): Formula {
  const tex = collapseSpaces(
    source.replace(/(?<!\\)%.*(?:\n|$)/g, (comment) => (comment.endsWith('\n') ? '' : comment)),
  );
  return { tex: /^\{\\(?:display|text)style (.*)\}$/.exec(tex)?.[1]?.trim() ?? tex, isDisplay };
}
