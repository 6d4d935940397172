import { Parser } from 'htmlparser2';
import { type Entry, fromBufferPromise, type ZipFile } from 'yauzl';
import { GannetError } from '../../errors.js';
import { MAX_UNPACKED_BYTES } from '../limits.js';

const MAX_XML_DEPTH = 64;

/** Names come without their prefix. `path` is the open elements, ending with this one, as in `/sst/si/t`. */
export type XmlReader = {
  open?(path: string, attributes: Record<string, string | undefined>): void;
  close?(path: string, text: string): void;
};

/** The XML parts of an .xlsx file, which are read as they unpack. */
export class Package {
  readonly #entries = new Map<string, Entry>();
  #unpackedBytes = 0;

  private constructor(
    private readonly zip: ZipFile,
    private readonly name: string,
  ) {}

  static async open(bytes: Buffer, name: string): Promise<Package> {
    const opened = new Package(await fromBufferPromise(bytes), name);
    for await (const entry of opened.zip.eachEntry())
      opened.#entries.set(entry.fileName.toLowerCase(), entry);
    return opened;
  }

  async read(part: string, reader: XmlReader): Promise<void> {
    const entry = this.#entries.get(part.toLowerCase());
    if (!entry) throw new Error(`it has no ${part.slice(0, 100)}`);
    // The stream fails if the part is larger than it says.
    this.#unpackedBytes += entry.uncompressedSize;
    if (this.#unpackedBytes > MAX_UNPACKED_BYTES)
      throw new GannetError(
        'too_large',
        `${this.name} unpacks to over ${MAX_UNPACKED_BYTES / 1e6} MB. Split it.`,
      );
    const parser = parserFor(reader);
    const decoder = new TextDecoder();
    for await (const chunk of await this.zip.openReadStreamPromise(entry))
      parser.write(decoder.decode(chunk, { stream: true }));
  }
}

function parserFor({ open, close }: XmlReader): Parser {
  const paths: string[] = [];
  let text = '';
  return new Parser(
    {
      onopentag(name, attributes): void {
        const path = `${paths.at(-1) ?? ''}/${name.slice(name.indexOf(':') + 1)}`;
        if (paths.push(path) > MAX_XML_DEPTH) throw new Error('its XML is nested too deeply');
        text = '';
        open?.(path, attributes);
      },
      ontext(more): void {
        text += more;
      },
      onclosetag(): void {
        const path = paths.pop() ?? '';
        close?.(path, text);
      },
    },
    { xmlMode: true },
  );
}
