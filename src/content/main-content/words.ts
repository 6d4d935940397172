/** Words are told apart by this many letters, so `comments`, `commentlist` and `commentaire` are one. */
const STEM_LENGTH = 6;
/** A Han, kana or Hangul character says about as much as this many letters. */
const IDEOGRAPH_LENGTH = 3;

/** Stems are spelt in base 27, which keeps them small integers that can be read back. */
const RADIX = 27;
const LOWER_A = 0x61;

/** The stems of the ASCII words in a class name or a text, split at case changes too, up to `limit` in all. */
export function addStems(text: string, stems: number[], limit: number): void {
  let stem = 0;
  let letters = 0;
  let wasLower = false;
  for (let at = 0; at <= text.length && stems.length < limit; at++) {
    const code = at < text.length ? text.charCodeAt(at) : 0;
    const isLower = code >= LOWER_A && code <= 0x7a;
    const isUpper = code >= 0x41 && code <= 0x5a;
    if (letters > 0 && !isLower && (wasLower || !isUpper)) {
      if (letters > 1) stems.push(stem);
      stem = 0;
      letters = 0;
    }
    if ((isLower || isUpper) && letters++ < STEM_LENGTH) stem = stem * RADIX + (code & 0x1f);
    wasLower = isLower;
  }
}

export function stemsOf(text: string): number[] {
  const stems: number[] = [];
  addStems(text, stems, Number.POSITIVE_INFINITY);
  return stems;
}

export function spell(stem: number): string {
  return stem === 0
    ? ''
    : spell(Math.floor(stem / RADIX)) + String.fromCharCode(LOWER_A - 1 + (stem % RADIX));
}

export function mix(hash: number, value: number): number {
  return (Math.imul(hash, 31) + value) | 0;
}

const SPACE = 0;
const LETTER = 1;
const CAPITAL = 2;
const DIGIT = 3;
const STOP = 4;
const PAUSE = 5;
const CURRENCY = 6;
const SYMBOL = 7;
const IDEOGRAPH = 8;

const KINDS = new Uint8Array(0x10000)
  .fill(SYMBOL, 0x21, 0xc0)
  .fill(LETTER, 0xc0, 0x2000)
  .fill(SYMBOL, 0x2010)
  .fill(SPACE, 0x2028, 0x2030)
  .fill(DIGIT, 0x30, 0x3a)
  .fill(CAPITAL, 0x41, 0x5b)
  .fill(CAPITAL, 0x391, 0x3aa)
  .fill(CAPITAL, 0x410, 0x430)
  .fill(LETTER, LOWER_A, 0x7b)
  .fill(CURRENCY, 0x20a0, 0x20c0)
  .fill(IDEOGRAPH, 0x3040, 0xd7b0);
for (const [kind, characters] of [
  [SPACE, '\u00a0\u00ad\u2060\u3000\ufeff'],
  [STOP, '.!?。！？؟।۔։።'],
  [PAUSE, ',;，、；،؛'],
  [CURRENCY, '$£¥￥'],
] as const) {
  for (const character of characters) KINDS[character.charCodeAt(0)] = kind;
}

export function isBlank(text: string): boolean {
  for (let at = 0; at < text.length; at++) if (KINDS[text.charCodeAt(at)] !== SPACE) return false;
  return true;
}

/** Counts of what a text is made of, comparable across scripts and with no need for spaces between words. */
export class Tally {
  /** Characters other than spaces, with ideographs weighted. */
  length = 0;
  capitals = 0;
  digits = 0;
  stops = 0;
  pauses = 0;
  currencies = 0;
  symbols = 0;
  lastCode = 0;
  /** Equal for texts that differ only in spacing. */
  hash = 0;

  get endsSentence(): boolean {
    return KINDS[this.lastCode] === STOP;
  }

  add(text: string): void {
    let { length, hash } = this;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      const kind = KINDS[code];
      if (kind === SPACE) continue;
      length++;
      hash = mix(hash, code);
      if (kind === IDEOGRAPH) length += IDEOGRAPH_LENGTH - 1;
      else if (kind !== LETTER) this.#count(kind);
    }
    this.length = length;
    this.hash = hash;
    this.lastCode = lastCodeOf(text) || this.lastCode;
  }

  #count(kind: number | undefined): void {
    if (kind === CAPITAL) this.capitals++;
    else if (kind === DIGIT) this.digits++;
    else if (kind === STOP) this.stops++;
    else if (kind === PAUSE) this.pauses++;
    else if (kind === CURRENCY) this.currencies++;
    else this.symbols++;
  }
}

/** The last character but for spaces and closing quotes, or 0. */
function lastCodeOf(text: string): number {
  for (let at = text.length - 1; at >= 0; at--) {
    const code = text.charCodeAt(at);
    if (KINDS[code] !== SPACE && !isClosingQuote(code)) return code;
  }
  return 0;
}

function isClosingQuote(code: number): boolean {
  return code === 0x22 || code === 0x201c || code === 0x201d || code === 0x300d;
}
