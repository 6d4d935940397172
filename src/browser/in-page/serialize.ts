import type { Tree } from './tree.js';

type Embedded = { element: Node; url: string; html: string };

/** Gives nothing if the HTML would be longer than `maxLength`. */
export type Serialize = (options: {
  embedded: Embedded[];
  hideConsent: boolean;
  /** Give only what is in the body, with absolute links, to be put into another page. */
  isFrame: boolean;
  maxLength: number;
}) => { url: string; html: string } | undefined;

/** For a virtualised list: what to write in place of its children. A string is the HTML of a row that is gone. */
export type Lists = Map<Element, () => (Node | string)[]>;

type Serializer = { serialize: Serialize; htmlOf(element: Element): string; lists: Lists };

/** Writes the page as it is drawn. What CSS hides is kept, and marked with `data-gannet-hidden`. */
export function serializer(tree: Tree, hideConsentDialogs: () => void): Serializer {
  const HIDDEN = ' data-gannet-hidden=""';
  const VOID = /^(?:area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/;
  const RAW_TEXT = /^(?:script|style|xmp|iframe|noembed|noframes|noscript)$/;
  const NEVER_MARKED =
    /^(?:html|head|body|title|base|meta|link|script|style|template|noscript|source|track|param|area|datalist|rp|input)$/;
  const LINK_ATTRIBUTE = /^(?:href|src|action|poster|data-src)$/;
  const ESCAPES: Record<string, string> = {
    '&': '&amp;',
    '<': '&lt;',
    '>': '&gt;',
    '"': '&quot;',
    '\u00a0': '&nbsp;',
  };
  const lists: Lists = new Map();

  type Context = { frames: Map<Node, Embedded>; isFrame: boolean; maxLength: number };
  /** A string is written as it is. */
  type Step = string | { node: Node; inHidden: boolean };

  const escaped = (text: string, special = /[&<>\u00a0]/g): string =>
    text.replace(special, (sign) => ESCAPES[sign] ?? sign);
  const quoted = (value: string): string => `"${escaped(value, /[&"\u00a0]/g)}"`;
  const absolute = (url: string): string =>
    URL.canParse(url, document.baseURI) ? new URL(url, document.baseURI).href : url;

  function attributesOf(element: Element, isFrame: boolean): string {
    let text = '';
    // A form's control named "attributes" hides the property of that name.
    for (const name of element.getAttributeNames()) {
      const value = element.getAttribute(name) ?? '';
      let written = value;
      if (isFrame && LINK_ATTRIBUTE.test(name)) written = absolute(value);
      if (isFrame && name === 'srcset')
        written = value.replace(/(^\s*|,\s+|[wx],)([^\s,]\S*)/g, (_, lead, url) => lead + absolute(url));
      text += ` ${name}=${quoted(written)}`;
    }
    return text;
  }

  function isHidden(element: Element): boolean {
    // Formulas keep their source, and drawings their titles, in parts that are never drawn.
    if (NEVER_MARKED.test(element.localName) || !(element instanceof HTMLElement)) return false;
    const { display, visibility } = getComputedStyle(element);
    if (display === 'none') return true;
    if (visibility === 'visible' || element.parentElement === document.documentElement) return false;
    // Some pages hide their whole body until a font or an experiment has loaded.
    if (getComputedStyle(document.body ?? element).visibility !== 'visible') return false;
    return ![...element.querySelectorAll('*')].some(
      (inner) => getComputedStyle(inner).visibility === 'visible',
    );
  }

  function contentOf(element: Element, inHidden: boolean): Step[] {
    if (element instanceof HTMLTemplateElement) return [element.innerHTML];
    if (element instanceof HTMLElement && RAW_TEXT.test(element.localName)) return [element.innerHTML];
    const children = lists.get(element)?.() ?? tree.childrenOf(element);
    const steps = children.map((node): Step => (typeof node === 'string' ? node : { node, inHidden }));
    // The parser drops a line break that opens these.
    if (/^(?:pre|textarea)$/.test(element.localName) && element.textContent?.startsWith('\n'))
      steps.unshift('\n');
    if (!element.shadowRoot) return steps;
    const unslotted = [...element.children].filter((child) => !child.assignedSlot);
    return [...steps, ...unslotted.map((node) => ({ node, inHidden }))];
  }

  function stepsOf(element: Element, inHidden: boolean, { frames, isFrame }: Context): Step[] {
    const inShadow = /^(?:slot|style)$/.test(element.localName) && element.getRootNode() !== document;
    if (inShadow && element.localName === 'style') return [];
    const isMarked = !inHidden && isHidden(element);
    if (inShadow && !isMarked) return contentOf(element, inHidden);
    // A parser would drop everything but frames from a frameset.
    const name = /^frame(?:set)?$/.test(element.localName) ? 'div' : element.localName;
    const start = `<${name}${attributesOf(element, isFrame)}${isMarked ? HIDDEN : ''}>`;
    if (VOID.test(name)) return [start];
    const steps = [start, ...contentOf(element, inHidden || isMarked), `</${name}>`];
    const frame = frames.get(element);
    if (!frame?.html.trim()) return steps;
    const { width, height } = element.getBoundingClientRect();
    const mark = isMarked || width <= 1 || height <= 1 ? HIDDEN : '';
    return [...steps, `<div data-gannet-frame=${quoted(frame.url)}${mark}>${frame.html}</div>`];
  }

  function expand({ node, inHidden }: Exclude<Step, string>, context: Context): Step[] {
    if (node instanceof Text) return [escaped(node.data)];
    if (node instanceof Comment) return [`<!--${node.data}-->`];
    return node instanceof Element ? stepsOf(node, inHidden, context) : [];
  }

  /** Scripts can nest elements deeper than a recursion could follow. */
  function write(first: Step[], context: Context): string | undefined {
    const stack = first.reverse();
    let html = '';
    for (let step = stack.pop(); step !== undefined; step = stack.pop()) {
      if (typeof step === 'string') html += step;
      else for (const next of expand(step, context).reverse()) stack.push(next);
      if (html.length > context.maxLength) return undefined;
    }
    return html;
  }

  const serialize: Serialize = ({ embedded, hideConsent, isFrame, maxLength }) => {
    if (hideConsent) hideConsentDialogs();
    const context = { frames: new Map(embedded.map((frame) => [frame.element, frame])), isFrame, maxLength };
    const { doctype, documentElement: root, body } = document;
    const whole = [
      doctype ? new XMLSerializer().serializeToString(doctype) : '',
      { node: root, inHidden: false },
    ];
    const html = write(isFrame ? (body ? contentOf(body, false) : []) : whole, context);
    return html === undefined ? undefined : { url: location.href, html };
  };

  const htmlOf = (node: Element): string =>
    write([{ node, inHidden: false }], { frames: new Map(), isFrame: false, maxLength: Infinity }) ?? '';

  return { serialize, htmlOf, lists };
}
