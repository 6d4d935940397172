// Firecrawl's actions as steps, and what the steps gathered as Firecrawl gives it.
import type { StepInput } from '../../flow/schema.js';
import type { Page } from '../../scrape/index.js';
import type { Action } from './schema.js';

const READ_PAGE = '({ url: location.href, html: document.documentElement.outerHTML })';

export type ActionResults = {
  screenshots: string[];
  scrapes: unknown[];
  javascriptReturns: { type: string; value: unknown }[];
  pdfs: string[];
};

export function stepsOf(action: Action, index: number): StepInput[] {
  const name = `${action.type}-${index}`;
  switch (action.type) {
    case 'wait':
      return [{ type: 'wait', duration: action.milliseconds, selector: action.selector }];
    case 'click': {
      const { selector, all } = action;
      if (!all) return [{ type: 'click', selector }];
      const elementSteps = [{ type: 'click', selector: 'self' }];
      return [{ type: 'forEachElement', selector, elementSteps, optional: true }];
    }
    case 'write':
      // A step would take {{text}} for a placeholder, so its braces are typed apart.
      return action.text
        .split(/(?<=\{)(?=\{)/)
        .map((text) => ({ type: 'input', text, useFocusedElement: true }));
    case 'press':
    case 'scroll':
      return [action];
    case 'screenshot':
      return [{ type: 'screenshot', name, fullPage: action.fullPage, quality: action.quality }];
    case 'scrape':
      return [{ type: 'evaluate', name, script: READ_PAGE }];
    case 'executeJavascript':
      return [{ type: 'evaluate', name, script: withoutPlaceholders(action.script) }];
    case 'pdf':
      return [{ type: 'pdf', name, paper: action.format, landscape: action.landscape, scale: action.scale }];
  }
}

function withoutPlaceholders(script: string): string {
  if (!script.includes('{{')) return script;
  return `window.eval(${JSON.stringify(script).replaceAll('{', '\\u007b')})`;
}

export function actionResultsOf({ data, artifacts }: NonNullable<Page['actions']>): ActionResults {
  const gathered = (type: Action['type']): unknown[] =>
    Object.entries(data).flatMap(([name, value]) => (name.startsWith(`${type}-`) ? [value] : []));
  const files = (type: Action['type']): string[] =>
    artifacts.flatMap(({ kind, base64 }) => (kind === type && base64 ? [dataUrlOf(base64)] : []));
  return {
    screenshots: files('screenshot'),
    scrapes: gathered('scrape'),
    javascriptReturns: gathered('executeJavascript').map((value) => ({ type: typeof value, value })),
    pdfs: files('pdf'),
  };
}

/** How each kind of capture begins, in base64. */
const MEDIA_TYPES = { '/9j/': 'image/jpeg', JVBER: 'application/pdf' };

/** Firecrawl gives a file as a URL that needs no key. */
export function dataUrlOf(base64: string): string {
  const [, type = 'image/png'] =
    Object.entries(MEDIA_TYPES).find(([start]) => base64.startsWith(start)) ?? [];
  return `data:${type};base64,${base64}`;
}
