import assert from 'node:assert/strict';
import { runInThisContext } from 'node:vm';
import { checkSelector } from '../../src/content/index.js';
import { compilePattern, Operation } from '../../src/core/index.js';
import { parseDate, parseMoment, parseMoney, parseNumber, ratingIn } from '../../src/extract/values/index.js';
import { parseDate as parseFormDate } from '../../src/flow/form/dates.js';
import { MAX_SELECTOR_LENGTH } from '../../src/flow/limits.js';
import { fillScript } from '../../src/flow/templates/script.js';
import { fillSelector } from '../../src/flow/templates/selector.js';
import { fillText, fillUrl } from '../../src/flow/templates/text.js';
import { phrasesOf } from '../../src/flow/words/phrase.js';
import { convert } from '../../src/index.js';
import { Classifier } from '../../src/reviews/classify/index.js';
import { formatUsn, loadTaxonomy, parseUsn } from '../../src/reviews/taxonomy/index.js';
import { pieces, type Target } from './target.js';

const NOW = new Date('2025-01-01');
const LANGUAGES = [undefined, 'de'];
const classifier = new Classifier(await loadTaxonomy());

export const LANGUAGE_TARGETS: Target[] = [
  {
    name: 'numbers, prices and ratings',
    samples: ['EUR 1.234,50', '-$1,234.5k', "Fr. 1'200.–", '4.5 out of 5 stars', '★★★☆☆'],
    pieces: pieces('€ ¦ $ ¦ USD ¦ 000 ¦ 1, ¦ 1  ¦ e ¦ k ¦ 万 ¦ ½ ¦ − ¦ ★ ¦ out of'),
    run(text) {
      for (const language of LANGUAGES) {
        assert(Number.isFinite(parseNumber(text, language).value ?? 0));
        assert(Number.isFinite(parseMoney(text, language).value?.amount ?? 0));
      }
      assert(!Number.isNaN(ratingIn(text)?.value));
    },
  },
  {
    name: 'dates',
    samples: [
      '15. März 2024',
      '2024-02-29T23:59:59+14:00',
      'Mar 3rd, 2024 12:30 pm',
      '2024年3月15日',
      '3 weeks ago',
      '31/12/99',
      '2024-03-15 23:59:60+99:99',
    ],
    pieces: pieces('May ¦ 31 ¦ 0000 ¦ 9999 ¦ T ¦ Z ¦ + ¦ 24:00 ¦ pm ¦ years ago ¦ vor  ¦ yesterday ¦ 月'),
    run(text) {
      for (const language of LANGUAGES) {
        for (const date of [parseDate(text, language).value, parseMoment(text, NOW, language).value?.at])
          assert(!date || !Number.isNaN(Date.parse(date)), date ?? '');
      }
      const { month, day = 1 } = parseFormDate(text);
      assert(month >= 1 && month <= 12 && day >= 1 && day <= 31);
    },
  },
  {
    name: 'templates',
    samples: [
      'https://a.test/{{a}}?b={{ b.c }}',
      'a[href="{{a}}"]:has-text({{b}})',
      "return `{{a}}` + '{{a}}' + /{{b}}/ // {{c}}",
    ],
    pieces: pieces('{{a}} ¦ {{ ¦ }} ¦ ` ¦ ${ ¦ /*  ¦ \\" ¦ ? ¦ = ¦ //a[@b='),
    run(text) {
      for (const fill of [fillText, fillUrl, fillScript]) fill(text, () => 'a"b');
      fillSelector(text.slice(0, MAX_SELECTOR_LENGTH), () => 'a"b');
    },
  },
  {
    name: 'values put into templates',
    samples: ['O\'Neil & "Sons" #1'],
    pieces: pieces('{{a}} ¦ ` ¦ ${ ¦ # ¦ ] ¦ </script>'),
    run(raw) {
      const value = Buffer.from(raw).toString();
      const script = fillScript('[\'{{a}}\', "{{a}}", `{{a}}`]', () => value);
      assert.deepEqual(runInThisContext(script), [value, value, value]);
      assert.equal(new URL(fillUrl('https://a.test/?q={{a}}', () => value)).searchParams.get('q'), value);
      assert.doesNotThrow(() => checkSelector(fillSelector('a[title="{{a}}"]', () => value)));
    },
  },
  {
    name: 'selectors',
    samples: [
      'ul > li:nth-child(2n+1):not(.a) a@href',
      '//li[contains(., "b") and position() < 3]/a/@href',
      'li:has(a):contains("b")',
    ],
    pieces: pieces(
      ':has( ¦ :not( ¦ :is( ¦ ) ¦ ] ¦ > ¦ ~ ¦ | ¦ @ ¦ :: ¦ // ¦ .. ¦ text() ¦ count( ¦ $a ¦ a: ¦ li',
    ),
    run: (selector) =>
      convert('<ul><li class=a>a<li><a href=/b>b</a></ul>', {
        formats: ['text'],
        extract: { fields: { a: selector } },
      }),
  },
  {
    name: 'regular expressions',
    samples: ['^(\\d+)[.,](?<cents>\\d{2})?$', '(?<=a)b\\s\\p{L}'],
    pieces: pieces(') ¦ ] ¦ (? ¦ + ¦ ? ¦ | ¦ ^ ¦ {2} ¦ {999} ¦ \\1 ¦ \\u{ ¦ \\b'),
    run: (source) => compilePattern(source, 'i').matchAll('ab 12,50 é'),
  },
  {
    name: 'targets in plain words',
    samples: ['the second "Add to cart" button near the price'],
    pieces: pieces('the  ¦ button ¦ last ¦ 2nd ¦ “ ¦ in '),
    run: phrasesOf,
  },
  {
    name: 'USN',
    samples: ['URT:S:J1.02:-2:22TC.ES.N', 'URT:F:J1.02+P1.01:-3:22TC.ES.N:CD.S,MG.O', 'URT:L:O:+2'],
    pieces: pieces('URT: ¦ + ¦ ± ¦ J1 ¦ .02 ¦ CD.S ¦ TC'),
    run(text) {
      const span = parseUsn(text);
      assert.deepEqual(parseUsn(formatUsn(span)), span);
    },
  },
  {
    name: 'the classifier',
    samples: [
      'Great food but the service was slow. We waited 45 minutes because they were short-staffed! Not as good as last time :(',
    ],
    pieces: pieces('not  ¦ but  ¦ very  ¦ good  ¦ rude  ¦ staff  ¦ because  ¦ than  ¦ ! ¦ ... ¦ $5 ¦ 👍'),
    async run(text) {
      const { spans } = await Operation.run({}, (operation) =>
        classifier.classify(text, { profile: 'full', includeCausal: true }, operation),
      );
      for (const { span_text, usn } of spans) {
        assert(span_text !== '' && text.includes(span_text));
        parseUsn(usn);
      }
    },
  },
];
