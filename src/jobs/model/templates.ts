import { type Layout, similarityOf } from '../../extract/index.js';
import type { JobState } from '../../store/index.js';
import { MAX_TEMPLATES, SAME_TEMPLATE } from './limits.js';
import { type Knowledge, Template } from './template.js';

const KEY_PREFIX = 'template:';
/** Of two templates that are about as near, the one with a recipe gets the first try. */
const TRUST_BONUS = 0.1;

/** The templates of one job, as this worker knows them. */
export class Templates {
  readonly #byId = new Map<string, Template>();
  /** The revision of each that the job's state has. */
  readonly #saved = new Map<string, number>();

  /** Takes in what earlier runs and other workers have learned. */
  adopt(state: JobState): void {
    for (const [key, value] of Object.entries(state)) {
      if (!key.startsWith(KEY_PREFIX)) continue;
      const known = value as Knowledge;
      const template = this.#byId.get(known.id) ?? new Template(known);
      if (known.revision > template.known.revision) template.known = known;
      this.#byId.set(known.id, template);
      this.#saved.set(known.id, known.revision);
    }
  }

  /** What the job's state lacks: a recipe that has come to be trusted, or news of one that it has. */
  unsaved(): JobState {
    const isNews = ({ known, isTrusted }: Template): boolean =>
      known.revision > (this.#saved.get(known.id) ?? (isTrusted ? 0 : Infinity));
    return Object.fromEntries(
      [...this.#byId.values()].filter(isNews).map(({ known }) => [KEY_PREFIX + known.id, known]),
    );
  }

  /** The nearest template that is not ruled out, if any is near enough. */
  nearest(host: string, layout: Layout, ruledOut: ReadonlySet<Template>): Template | undefined {
    const [nearest] = [...this.#byId.values()]
      .filter((template) => template.known.host === host && !ruledOut.has(template))
      .map((template) => ({ template, similarity: similarityOf(layout, template.known.layout) }))
      .filter(({ similarity }) => similarity >= SAME_TEMPLATE)
      .map(({ template, similarity }) => ({
        template,
        rank: similarity + (template.isTrusted ? TRUST_BONUS : 0),
      }))
      .sort((a, b) => b.rank - a.rank);
    return nearest && this.#use(nearest.template);
  }

  /** `id` is that of a template which another worker has begun. Undefined if there is no room. */
  add(host: string, layout: Layout, id?: string): Template | undefined {
    const known = id && this.#byId.get(id);
    if (known) return this.#use(known);
    return this.#makeRoom() ? this.#use(Template.startingWith(host, layout, id)) : undefined;
  }

  /** The map's order is that of last use. */
  #use(template: Template): Template {
    this.#byId.delete(template.known.id);
    this.#byId.set(template.known.id, template);
    return template;
  }

  #makeRoom(): boolean {
    if (this.#byId.size < MAX_TEMPLATES) return true;
    const idle = [...this.#byId.values()].find(
      ({ known, isTrusted, isBusy }) => !isTrusted && !isBusy && !this.#saved.has(known.id),
    );
    return idle !== undefined && this.#byId.delete(idle.known.id);
  }
}
