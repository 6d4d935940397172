import type { Warning } from '../../../core/index.js';
import { chainOf, type Taxonomy } from '../../taxonomy/index.js';
import { type CausalChain, MAX_SECONDARY_CODES } from '../../taxonomy/schema.js';
import type { Finding, Reading } from '../finding.js';
import { sentencesOf } from './clauses.js';
import { candidatesOf, isOpinionated, SCORES } from './coding.js';
import { confidenceOf } from './confidence.js';
import { dimensionsOf } from './dimensions.js';
import { IS_ENGLISH, languageOf, UNNAMED_LANGUAGE } from './language.js';
import { type Passage, passagesOf } from './passages.js';
import type { Range } from './phrases.js';
import { entityOf, locationOf } from './references.js';
import { type Token, tokensOf } from './tokens.js';
import { Vocabulary } from './vocabulary.js';
import { NEGATORS } from './words/grammar.js';

/** A subject that nothing points to is a guess, unless the list has a code for just that. */
const GUESS_CONFIDENCE = 0.3;
/** A cause is only ever the reviewer's own explanation, matched by a phrase. */
const CAUSE_SHARE = 0.7;
const MAX_LISTED_TOKENS = 2;
const CLOSERS = new Map(Object.entries({ '(': ')', '“': '”' }));

/** Reads English by rules and word lists, with no model. */
export class OfflineReader {
  readonly #vocabulary: Vocabulary;

  constructor(private readonly taxonomy: Taxonomy) {
    this.#vocabulary = new Vocabulary(taxonomy);
  }

  read(text: string, declared?: string): Reading {
    const sentences = sentencesOf(tokensOf(text));
    const languages = sentences.map((sentence) => languageOf(sentence, this.#vocabulary));
    const others = languages.filter((language) => language && language !== IS_ENGLISH);
    const isDeclaredOther = declared !== undefined && !/^(en|und|$)/i.test(declared.trim());
    // Sites translate reviews and keep their language tag, so the text has the last word.
    if (!languages.includes(IS_ENGLISH) && (others.length > 0 || isDeclaredOther)) {
      const language = others.find((name) => name !== UNNAMED_LANGUAGE) ?? UNNAMED_LANGUAGE;
      return {
        findings: [],
        warnings: [unsupported(`The review seems to be in ${language}`)],
        isIncomplete: true,
      };
    }
    const english = sentences.filter((_, index) => (languages[index] ?? IS_ENGLISH) === IS_ENGLISH);
    const found = this.passagesIn(english).map((passage) => this.#findingOf(passage));
    const findings = withoutMended(found, this.#vocabulary.generalCode);
    if (others.length === 0) return { findings, warnings: [] };
    return {
      findings,
      warnings: [unsupported(`Part of the review seems to be in ${others[0]}`)],
      isIncomplete: true,
    };
  }

  /** The passages that make a point. Narrative is left out, unless the review is nothing else. */
  passagesIn(sentences: Token[][]): Passage[] {
    const passages = sentences.flatMap((sentence) => passagesOf(sentence, this.#vocabulary));
    const isPoint = (passage: Passage): boolean =>
      isOpinionated(passage) ||
      (passage.valence === 'V-' && hasSubject(passage)) ||
      passage.isContextual === true;
    return passages.some(isPoint) ? passages.filter(isPoint) : passages;
  }

  #findingOf(passage: Passage): Finding {
    const { generalCode } = this.taxonomy;
    const code = passage.candidates[0]?.code ?? this.#vocabulary.generalCode;
    const entity_reference = entityOf(passage, code, this.#vocabulary);
    const location_reference = locationOf(passage, code);
    const isGuess = passage.candidates.length === 0 && !generalCode;
    const isGeneral = code.slice(0, 2) === generalCode?.slice(0, 2);
    const confidence = Math.min(confidenceOf(passage), isGuess ? GUESS_CONFIDENCE : 1);
    const [start, end] = offsetsOf(passage);
    return {
      start,
      end,
      codes: [code, ...this.#otherCodesOf(passage, code)],
      entity_reference,
      location_reference,
      causal_chain: this.#chainOf(passage, confidence),
      confidence,
      ...dimensionsOf(passage, Boolean(entity_reference ?? location_reference), isGeneral),
    };
  }

  #chainOf({ sentence, valence }: Passage, confidence: number): CausalChain | undefined {
    if (valence !== 'V-') return undefined;
    const isDenied = ({ from }: Range): boolean =>
      NEGATORS.has(sentence[from - 1]?.word ?? '') || sentence[from - 1]?.word === 'even';
    const causes = this.#vocabulary.causes.find(sentence).filter((cause) => !isDenied(cause));
    if (causes.length === 0) return undefined;
    return { ...chainOf(causes.flatMap(({ values }) => values)), chain_confidence: confidence * CAUSE_SHARE };
  }

  /** Codes that an opinion points to, and the subjects of a list such as "great food and service". */
  #otherCodesOf({ candidates, statements }: Passage, primary: string): string[] {
    const { generalCode } = this.#vocabulary;
    const codes = new Set(candidates.filter(({ score }) => score >= SCORES.opinion).map(({ code }) => code));
    for (const statement of statements.length > 1 ? statements : []) {
      const isListed = isOpinionated(statement) || statement.to - statement.from <= MAX_LISTED_TOKENS;
      if (isListed && statement.topics.length > 0)
        codes.add(candidatesOf([statement], generalCode)[0]?.code ?? primary);
    }
    return [...codes]
      .filter((code) => code !== primary && code !== generalCode)
      .slice(0, MAX_SECONDARY_CODES);
  }
}

/** "Last time it was slow. This time it was fine" is one point, and no complaint: it must not reopen an issue. */
function withoutMended(findings: Finding[], generalCode: string): Finding[] {
  const isMended = (past?: Finding, next?: Finding): past is Finding =>
    past?.valence === 'V-' &&
    (past.temporal === 'TR' || past.temporal === 'TH') &&
    next?.comparative === 'CR-B' &&
    [past.codes[0], generalCode].includes(next.codes[0]);
  return findings
    .map((finding, index) => {
      const past = findings[index - 1];
      return isMended(past, finding) ? { ...finding, codes: past.codes } : finding;
    })
    .filter((_, index) => !isMended(findings[index], findings[index + 1]));
}

/** From the first word to the last, and on to a bracket or quotation mark that the passage opened. */
function offsetsOf({ sentence, from, to }: Passage): [start: number, end: number] {
  const isWord = ({ kind }: Token, at: number): boolean => at >= from && at < to && kind !== 'mark';
  const [first, last] = [sentence.findIndex(isWord), sentence.findLastIndex(isWord)];
  const closes = sentence
    .slice(first, last)
    .some(({ word }) => CLOSERS.get(word) === (sentence[last + 1]?.word ?? ''));
  return [sentence[first]?.start ?? 0, sentence[closes ? last + 1 : last]?.end ?? 0];
}

function hasSubject({ statements }: Passage): boolean {
  return statements.some(({ topics }) => topics.length > 0);
}

function unsupported(fact: string): Warning {
  const message = `${fact}, and the offline classifier reads only English. Set a model (GANNET_LLM_URL) to classify it.`;
  return { code: 'unsupported_language', message };
}
