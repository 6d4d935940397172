import type { Operation } from '../../core/index.js';
import { type Layout, similarityOf } from '../../extract/index.js';
import type { Notes } from '../../store/index.js';
import { MAX_TEMPLATES, SAME_TEMPLATE } from './limits.js';
import type { Knowledge, Progress, Sample, Template } from './template.js';
import type { Templates } from './templates.js';

const WAITING_FOR = "the model's answers about pages like this one";

type Outline = Pick<Knowledge, 'id' | 'layout'>;
type Lesson = Omit<Progress, 'samples'> & { samples: (Omit<Sample, 'source'> & { source: string })[] };

/**
 * Lets a job's workers learn each template once between them. They agree on which templates there are, and take
 * turns at consulting the model about one. Each turn starts from the samples that the last one left.
 */
export class SharedLessons {
  constructor(
    private readonly notes: Notes,
    private readonly templates: Templates,
  ) {}

  /** For a page like none that this worker knows: the template that another has begun, or else a new one. */
  enrol(
    { host, operation }: { host: string; operation: Operation },
    layout: Layout,
    ruledOut: ReadonlySet<Template>,
  ): Promise<Template | undefined> {
    const topic = `templates ${host}`;
    const ruledOutIds = [...ruledOut].map(({ known }) => known.id);
    const likeness = (outline: Outline): number => similarityOf(layout, outline.layout);
    return this.notes.exclusively(topic, WAITING_FOR, operation, async () => {
      const [nearest] = (await this.notes.list<Outline>(topic, MAX_TEMPLATES))
        .map(({ value }) => value)
        .filter((outline) => likeness(outline) >= SAME_TEMPLATE && !ruledOutIds.includes(outline.id))
        .sort((a, b) => likeness(b) - likeness(a));
      if (nearest) return this.templates.add(host, nearest.layout, nearest.id);
      const template = this.templates.add(host, layout);
      const id = template?.known.id;
      if (id) await this.notes.put([{ topic, key: id, value: { id, layout } satisfies Outline }]);
      return template;
    });
  }

  /** Brings the template up to date, runs `work` while no other worker consults about it, and passes on what it taught. */
  inTurn<T>(template: Template, operation: Operation, work: () => Promise<T>): Promise<T> {
    const place = { topic: 'lessons', key: template.known.id };
    return this.notes.exclusively(place.key, WAITING_FOR, operation, async () => {
      const lesson = (await this.notes.get<Lesson>(place))?.value;
      if (lesson) template.resume(progressOf(lesson));
      const before = template.known;
      const result = await work();
      if (template.known !== before) await this.notes.put([{ ...place, value: lessonOf(template.progress) }]);
      return result;
    });
  }
}

function lessonOf({ samples, ...rest }: Progress): Lesson {
  const encode = (source: Uint8Array): string => Buffer.from(source).toString('base64');
  return { ...rest, samples: samples.map((sample) => ({ ...sample, source: encode(sample.source) })) };
}

function progressOf({ samples, ...rest }: Lesson): Progress {
  const decode = (source: string): Uint8Array => new Uint8Array(Buffer.from(source, 'base64'));
  return { ...rest, samples: samples.map((sample) => ({ ...sample, source: decode(sample.source) })) };
}
