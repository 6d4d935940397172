// The labelled sentences, and the mapping between their categories and Gannet's codes.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { DomUtils, parseDocument } from 'htmlparser2';

export type Polarity = 'positive' | 'negative' | 'neutral';
export type Sentence = { text: string; labels: { groups: string[]; polarity: Polarity }[] };

/** `groupOf` gives the name that the set's labels have for a subcode. */
export type DataSet = { name: string; sentences: Sentence[]; groupOf(code: string): string };

/** The longest prefix of a subcode decides its group. */
const CODE_GROUPS: Record<string, string> = {
  O: 'food',
  'O4.01': 'service',
  P: 'service',
  J: 'service',
  E: 'ambience',
  'E4.02': 'food',
  A: 'general',
  'A1.04': 'service',
  'A3.02': 'food',
  'A4.01': 'location',
  V: 'price',
  V3: 'service',
  'V4.02': 'general',
  'V4.03': 'general',
  R: 'general',
  R3: 'service',
};

/** The first pattern that a SemEval or MAMS category fits decides its group. */
const LABEL_GROUPS: [RegExp, string][] = [
  [/price/i, 'price'],
  [/food|drinks|menu/i, 'food'],
  [/service|staff/i, 'service'],
  [/ambience|place/i, 'ambience'],
  [/location/i, 'location'],
  [/./, 'general'],
];

const SIGNS: Record<string, Polarity> = { '+': 'positive', '-': 'negative', '0': 'neutral' };

export function polarityOf(valence: string): Polarity {
  return valence === 'V+-' ? 'neutral' : SIGNS[valence.charAt(1)];
}

/** A file of SemEval-2016 or MAMS, less its sentences that have no label. */
export function publicSet(folder: string, name: string): DataSet {
  const xml = gunzipSync(readFileSync(join(folder, 'reviews', `${name}.xml.gz`))).toString();
  const sentences = DomUtils.getElementsByTagName('sentence', parseDocument(xml, { xmlMode: true })).map(
    (element) => ({
      text: DomUtils.textContent(DomUtils.getElementsByTagName('text', element)),
      labels: DomUtils.findAll(({ attribs }) => 'polarity' in attribs, element.children).map(
        ({ attribs }) => ({
          groups: LABEL_GROUPS.filter(([pattern]) => pattern.test(attribs.category))
            .slice(0, 1)
            .map(([, group]) => group),
          polarity: attribs.polarity as Polarity,
        }),
      ),
    }),
  );
  const groupOf = (code: string) =>
    CODE_GROUPS[code] ?? CODE_GROUPS[code.slice(0, 2)] ?? CODE_GROUPS[code[0]];
  return { name, sentences: sentences.filter(({ labels }) => labels.length > 0), groupOf };
}

/** Our own sentences, which a model wrote and labelled with Gannet's categories. */
export function ownSet(name: 'tune' | 'check'): DataSet {
  const lines = readFileSync(new URL(`${name}.txt`, import.meta.url), 'utf8').matchAll(
    /^([-+0]) (\S+) (.+)$/gm,
  );
  const sentences = [...lines].map(([, sign, groups, text]) => ({
    text,
    labels: [{ groups: groups.split(','), polarity: SIGNS[sign] }],
  }));
  return { name: `own-${name}`, sentences, groupOf: (code) => code.slice(0, 2) };
}

/** Whether a label of the sentence has both this subject and this valence. */
export function isRight(set: DataSet, { labels }: Sentence, code: string, valence: string): boolean {
  return labels.some(
    ({ groups, polarity }) => polarity === polarityOf(valence) && groups.includes(set.groupOf(code)),
  );
}
