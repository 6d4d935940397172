import type { HtmlDocument } from '../../content/index.js';
import {
  type ErrorCode,
  type ErrorInfo,
  GannetError,
  type Operation,
  type Warning,
} from '../../core/index.js';
import { extractWithModel } from '../../extract/index.js';
import type { Evidence } from '../../extract/schema.js';
import type { Meter, Model } from '../../model/index.js';
import type { Usage } from '../../model/schema.js';
import { parseUrl, withoutCredentials } from '../../net/index.js';
import type { OnProgress, Stage } from '../progress.js';
import type { ResearchSettings } from '../schema.js';
import { chooseLeads } from './choice.js';
import { Findings } from './findings.js';
import { completed, type Gap, gapsOf } from './gaps.js';
import { type Lead, Leads } from './leads.js';

/** Failures that the next page would meet too. */
const LASTING: ReadonlySet<ErrorCode> = new Set(['budget_exceeded', 'model_unavailable', 'internal_error']);

export type ResearchedPage = { url: string } & (
  | { status: 'ok' /** The values that were new. */; added: number }
  | { status: 'failed'; error: ErrorInfo }
);

export type Research = {
  data: unknown;
  /** For each value, by JSON Pointer into `data`. Its `url` is the value's source. */
  evidence: Record<string, Evidence>;
  /** The pointers of what no page gave. */
  missing: string[];
  stoppedBy: 'filled' | 'no_links' | 'max_pages' | 'budget' | 'error';
  pages: ResearchedPage[];
  warnings: Warning[];
  /** Absent only after a crash. The job's own usage still has the count. */
  usage?: Usage;
} & ({ status: 'completed'; error?: undefined } | { status: 'failed'; error: ErrorInfo });

/** How research reaches the web: politely, and by the route of the lead's start. */
export type Reader = {
  /** `checkRedirect` comes with a page that the user did not name. Rejects if the page fails. */
  read(
    lead: Lead,
    checkRedirect: ((url: URL) => void) | undefined,
    operation: Operation,
  ): Promise<{ document: HtmlDocument; finalUrl: string; warnings: Warning[] }>;
  /** Whether robots.txt lets a link be followed. */
  allows(lead: Lead, operation: Operation): Promise<boolean>;
};

export type ResearchTools = { reader: Reader; model: Model; meter: Meter; onProgress?: OnProgress };

/** Fills one schema from many pages. Gives what it found, also when it failed or ran out of time. */
export async function research(
  settings: ResearchSettings,
  tools: ResearchTools,
  operation: Operation,
): Promise<Research> {
  const inquiry = new Inquiry(settings, tools, operation);
  const ending = await inquiry.pursue().catch(GannetError.from);
  const { findings, pages } = inquiry;
  const { stoppedBy, error } = conclusionOf(ending, pages);
  if (ending instanceof GannetError && !error) operation.warn(ending.code, ending.message);
  const facts = {
    data: completed(findings.data, settings.schema),
    evidence: findings.evidence,
    missing: inquiry.gaps.filter(({ isEmpty }) => isEmpty).map(({ pointer }) => pointer),
    stoppedBy,
    pages,
    warnings: [...operation.warnings, ...unfoundOf(findings.evidence)],
    usage: tools.meter.usage,
  };
  return error ? { status: 'failed', ...facts, error } : { status: 'completed', ...facts };
}

/** Running out of time or money is no failure, once something has been read. */
function conclusionOf(
  ending: Research['stoppedBy'] | GannetError,
  pages: ResearchedPage[],
): Pick<Research, 'stoppedBy' | 'error'> {
  const hasRead = pages.some(({ status }) => status === 'ok');
  if (ending instanceof GannetError) {
    if (ending.code !== 'budget_exceeded' && ending.code !== 'timeout')
      return { stoppedBy: 'error', error: ending.toJSON() };
    return { stoppedBy: 'budget', error: hasRead ? undefined : ending.toJSON() };
  }
  const [first] = pages;
  return hasRead || first?.status !== 'failed'
    ? { stoppedBy: ending }
    : { stoppedBy: 'error', error: first.error };
}

function unfoundOf(evidence: Record<string, Evidence>): Warning[] {
  const pointers = Object.keys(evidence).filter((pointer) => !evidence[pointer]?.found);
  if (pointers.length === 0) return [];
  const named =
    pointers.slice(0, 10).join(', ') + (pointers.length > 10 ? ` and ${pointers.length - 10} more` : '');
  return [
    {
      code: 'value_not_found',
      message: `The model gave values that are not on their pages as such: ${named}. Check them.`,
    },
  ];
}

class Inquiry {
  readonly findings = new Findings();
  readonly pages: ResearchedPage[] = [];
  readonly #starts: URL[];
  readonly #leads: Leads;

  constructor(
    private readonly settings: ResearchSettings,
    private readonly tools: ResearchTools,
    private readonly operation: Operation,
  ) {
    this.#starts = settings.urls.map((url) => parseUrl(url));
    this.#leads = new Leads(this.#starts, settings);
  }

  get gaps(): Gap[] {
    return gapsOf(this.findings.data, this.settings.schema);
  }

  async pursue(): Promise<Research['stoppedBy']> {
    let queue: Lead[] = this.#starts.map((start) => ({ url: start, text: '', start }));
    for (;;) {
      if (this.pages.length > 0 && this.gaps.length === 0) return 'filled';
      if (this.pages.length >= this.settings.maxPages) return 'max_pages';
      if (queue.length === 0) queue = await this.#choose();
      const lead = queue.shift();
      if (!lead) return this.gaps.some(({ isEmpty }) => isEmpty) ? 'no_links' : 'filled';
      if (this.#leads.close(lead.url.href)) this.pages.push(await this.#study(lead));
    }
  }

  async #choose(): Promise<Lead[]> {
    const { operation } = this;
    const { reader, model, meter } = this.tools;
    const leads: Lead[] = [];
    for (const lead of this.#leads.open) if (await reader.allows(lead, operation)) leads.push(lead);
    if (leads.length === 0 && this.#leads.open.length > 0)
      operation.warn(
        'robots_disallowed',
        'robots.txt disallows the links that are left, or could not be read.',
      );
    if (leads.length === 0) return [];
    await this.#report(
      'choosing',
      `Choosing among ${leads.length} ${leads.length === 1 ? 'link' : 'links'}.`,
    );
    return chooseLeads({ prompt: this.settings.prompt, gaps: this.gaps, leads }, model, { operation, meter });
  }

  async #study(lead: Lead): Promise<ResearchedPage> {
    const url = withoutCredentials(lead.url).href;
    await this.#report('reading', `Reading ${url}`);
    try {
      return { url, status: 'ok', added: await this.#read(lead) };
    } catch (cause) {
      this.operation.signal.throwIfAborted();
      const error = GannetError.from(cause);
      if (LASTING.has(error.code)) throw error;
      this.operation.warn('page_failed', `${url} was left out: ${error.message}`);
      return { url, status: 'failed', error: error.toJSON() };
    }
  }

  async #read(lead: Lead): Promise<number> {
    const { operation } = this;
    const { reader, model, meter } = this.tools;
    const isNamed = lead.url === lead.start;
    const checkRedirect = isNamed ? undefined : (url: URL): void => this.#leads.checkRedirect(lead, url);
    const { document, finalUrl, warnings } = await reader.read(lead, checkRedirect, operation);
    if (isNamed) this.#leads.land(lead.start, finalUrl);
    this.#leads.close(finalUrl);
    this.#leads.collect(document);

    const { schema, prompt, onlyFound } = this.settings;
    const found = await extractWithModel(document, { schema, prompt, onlyFound }, model, {
      operation,
      meter,
    });
    // What is not on its page is reported once, by its place in the merged data.
    for (const { code, message } of [...warnings, ...found.warnings])
      if (code !== 'value_not_found') operation.warn(code, `${finalUrl}: ${message}`);
    return this.findings.add(finalUrl, found.data, found.evidence);
  }

  async #report(stage: Stage, message: string): Promise<void> {
    await this.tools.onProgress?.({ stage, message });
  }
}
