import type { Warning } from '../../../core/index.js';
import { chainOf, type Taxonomy } from '../../taxonomy/index.js';
import { MAX_SECONDARY_CODES } from '../../taxonomy/schema.js';
import type { Finding, Reading } from '../finding.js';
import { sentencesOf } from './clauses.js';
import { candidatesOf, isOpinionated, SCORES } from './coding.js';
import { confidenceOf } from './confidence.js';
import {
  actionabilityOf,
  comparativeOf,
  evidenceOf,
  intensityOf,
  specificityOf,
  temporalOf,
} from './dimensions.js';
import { IS_ENGLISH, languageOf, UNNAMED_LANGUAGE } from './language.js';
import { type Passage, passagesOf } from './passages.js';
import { entityOf, locationOf } from './references.js';
import { type Token, tokensOf } from './tokens.js';
import { Vocabulary } from './vocabulary.js';

/** A subject that nothing points to is a guess, unless the list has a code for just that. */
const GUESS_CONFIDENCE = 0.3;
/** A cause is only ever the reviewer's own explanation, matched by a phrase. */
const CAUSE_SHARE = 0.7;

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
    const findings = this.passagesIn(english).map((passage) => this.#findingOf(passage));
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
    const { sentence, valence, candidates } = passage;
    const code = candidates[0]?.code ?? this.#vocabulary.generalCode;
    const words = sentence.slice(passage.from, passage.to).filter(({ kind }) => kind !== 'mark');
    const entity_reference = entityOf(passage, code, this.#vocabulary);
    const location_reference = locationOf(passage, code);
    const specificity = specificityOf(passage, Boolean(entity_reference ?? location_reference));
    const isGuess = candidates.length === 0 && !this.taxonomy.generalCode;
    const confidence = Math.min(confidenceOf(passage), isGuess ? GUESS_CONFIDENCE : 1);
    const causes =
      valence === 'V-' ? this.#vocabulary.causes.find(sentence).flatMap(({ values }) => values) : [];
    return {
      start: words[0]?.start ?? 0,
      end: words.at(-1)?.end ?? 0,
      codes: [code, ...this.#otherCodesOf(passage, code)],
      valence,
      intensity: intensityOf(passage),
      specificity,
      actionability: actionabilityOf(
        passage,
        specificity,
        code.startsWith(this.taxonomy.generalCode?.slice(0, 2) ?? '-'),
      ),
      temporal: temporalOf(passage),
      evidence: evidenceOf(passage),
      comparative: comparativeOf(passage),
      entity_reference,
      location_reference,
      causal_chain:
        causes.length > 0 ? { ...chainOf(causes), chain_confidence: confidence * CAUSE_SHARE } : undefined,
      confidence,
    };
  }

  /** Codes that an opinion points to, and the subjects of a list such as "great food and service". */
  #otherCodesOf({ candidates, statements }: Passage, primary: string): string[] {
    const { generalCode } = this.#vocabulary;
    const pointed = candidates.filter(({ score }) => score >= SCORES.opinion);
    const listed = statements
      .filter(
        (statement) =>
          statement.topics.length > 0 && (isOpinionated(statement) || statement.to - statement.from <= 2),
      )
      .flatMap((statement) => candidatesOf([statement], generalCode).slice(0, 1));
    const codes = new Set([...pointed, ...listed].map(({ code }) => code));
    return [...codes]
      .filter((code) => code !== primary && code !== generalCode)
      .slice(0, MAX_SECONDARY_CODES);
  }
}

function hasSubject({ statements }: Passage): boolean {
  return statements.some(({ topics }) => topics.length > 0);
}

function unsupported(fact: string): Warning {
  const message = `${fact}, and the offline classifier reads only English. Set a model (GANNET_LLM_URL) to classify it.`;
  return { code: 'unsupported_language', message };
}
