// What exports call their columns. Case, spaces and punctuation do not count, and an earlier name wins.
import { isRecord, type Row } from '../../../core/index.js';
import { jsonOf } from '../json.js';

const SYNONYMS = {
  text: `text, review text, review body, review content, original text, full text, review, body, content, comment,
    comments, review comment, feedback, message, review description, description, bewertungstext, kommentar,
    rezension, texte, commentaire, avis, texto, comentario, reseña, testo, recensione, tekst`,
  reviewId: 'review id, external id, id, uuid',
  title: 'review title, title, headline, subject, summary, titel, titre, título',
  rating: `rating, review rating, stars, star rating, review stars, rating value, review rating rating value, score,
    review score, overall rating, overall, star, bewertung, sterne, note, étoiles, puntuación, estrellas, valoración, voto`,
  published: `published at date, published at, review date, date published, published date, date, review datetime utc,
    review created, created at, create time, created, date created, posted at, posted on, posted, date posted,
    published, submitted at, datetime, timestamp, review timestamp, review time, time, datum, fecha`,
  author: `author name, author, author title, reviewer name, reviewer, reviewer display name, customer name, customer,
    user name, user, consumer name, review username, display name, name, autor, auteur, nom, nombre`,
  profileUrl: 'author profile url, profile url, author url, author link, reviewer url',
  isLocalGuide: 'author is local guide, is local guide, local guide',
  reviewCount: 'author review count, author reviews count, reviewer number of reviews',
  photoCount: 'author photo count',
  language:
    'language, review language, original language, lang, in language, locale, sprache, langue, idioma',
  photos: 'photos, photo urls, images, image urls, review image urls',
  reply: `owner response text, owner response, owner reply, owner answer, response from owner text, response text,
    reply text, review reply comment, company reply, business response, response, reply, antwort, réponse, respuesta`,
  replied: `owner response responded at, responded at, owner response date, response from owner date, response date,
    reply date, replied at, review reply update time`,
  business: 'business name, business, place name, company name, company, location name, restaurant, hotel',
};

export type Field = keyof typeof SYNONYMS;

const namesOf = (field: Field): string[] => SYNONYMS[field].split(/,\s*/);

/** By these the header is told from the title lines above it. */
export const COLUMN_NAMES = (Object.keys(SYNONYMS) as Field[]).flatMap(namesOf);

/** A table's rows, read by what each column means. */
export class Columns {
  readonly rows: { line: number; cells: Map<string, string> }[];
  readonly #present = new Set<string>();
  readonly #filled = new Set<string>();
  readonly #chosen = new Map<Field, string | undefined>();

  constructor(rows: Row[]) {
    const keys = new Map<string, string>();
    const keyOf = (name: string): string => keys.get(name) ?? keys.set(name, bare(name)).get(name) ?? '';
    this.rows = rows.map(({ line, values }) => {
      const cells = new Map<string, string>();
      for (const [name, value] of Object.entries(values).flatMap(spread)) {
        const key = keyOf(name);
        this.#present.add(key);
        if (!value.trim() || cells.has(key)) continue;
        this.#filled.add(key);
        cells.set(key, value.trim());
      }
      return { line, cells };
    });
  }

  /** The key of the field's cells. A column with nothing in it gives way to another. */
  keyOf(field: Field): string | undefined {
    if (!this.#chosen.has(field)) {
      const keys = namesOf(field).map(bare);
      this.#chosen.set(
        field,
        keys.find((key) => this.#filled.has(key)) ?? keys.find((key) => this.#present.has(key)),
      );
    }
    return this.#chosen.get(field);
  }

  /** Each row's value; undefined where it has none. */
  valuesOf(field: Field): (string | undefined)[] {
    const key = this.keyOf(field);
    return this.rows.map(({ cells }) => (key === undefined ? undefined : cells.get(key)));
  }
}

/** JSON exports nest, as in `"author": { "name": … }`, which is read as the column "author name". */
function spread([name, value]: [string, string]): [string, string][] {
  const inner = value.startsWith('{') ? jsonOf(value) : undefined;
  if (!isRecord(inner)) return [[name, value]];
  return Object.entries(inner).map(([key, member]) => [
    `${name} ${key}`,
    typeof member === 'object' && member !== null ? JSON.stringify(member) : String(member ?? ''),
  ]);
}

/** A note in brackets, as in "Rating (1-5)", is no part of a name. */
function bare(name: string): string {
  return name
    .normalize()
    .toLowerCase()
    .replace(/\(.*\)|[^\p{L}\p{N}]/gu, '');
}
