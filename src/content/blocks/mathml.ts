import type { Element } from 'domhandler';
import { isElement, rawTextOf } from '../dom/nodes.js';
import { collapseSpaces } from '../dom/text.js';

const SYMBOLS = new Map(
  `α alpha β beta γ gamma δ delta ε varepsilon ϵ epsilon ζ zeta η eta θ theta ι iota κ kappa λ lambda μ mu ν nu
  ξ xi π pi ρ rho σ sigma τ tau υ upsilon φ varphi ϕ phi χ chi ψ psi ω omega Γ Gamma Δ Delta Θ Theta Λ Lambda
  Ξ Xi Π Pi Σ Sigma Φ Phi Ψ Psi Ω Omega ∑ sum ∏ prod ∫ int ∮ oint ∂ partial ∇ nabla ∞ infty ± pm ∓ mp × times
  ÷ div ⋅ cdot · cdot ∘ circ ≤ le ≥ ge ≠ ne ≈ approx ≡ equiv ∼ sim ∝ propto ∈ in ∉ notin ⊂ subset ⊆ subseteq
  ∪ cup ∩ cap ∅ emptyset ∀ forall ∃ exists ¬ neg ∧ land ∨ lor → to ← leftarrow ⇒ Rightarrow ⇔ Leftrightarrow
  … ldots ⋯ cdots ⟨ langle ⟩ rangle ℏ hbar \\ backslash`
    .split(/\s+/)
    .flatMap((word, index, words) => (index % 2 === 0 ? [[word, `\\${words[index + 1]} `] as const] : [])),
);

const FUNCTIONS = /^(?:arc)?(?:sin|cos|tan)h?$|^(?:cot|sec|csc|log|ln|exp|lim|min|max|sup|inf|det|gcd)$/;

const ACCENTS = new Map([
  ['^', 'hat'],
  ['ˆ', 'hat'],
  ['~', 'tilde'],
  ['¯', 'overline'],
  ['‾', 'overline'],
  ['˙', 'dot'],
  ['\\to ', 'vec'],
  ['\u20d7', 'vec'],
]);

/** TeX for presentation MathML that carries none of its own. */
export function texOfMathMl(element: Element): string {
  if (/^m(?:i|n|o|s|text)$/.test(element.name)) return texOfToken(element);
  if (/^(?:annotation|annotation-xml|mphantom)$/.test(element.name)) return '';
  const parts = element.children.filter(isElement).map(texOfMathMl);
  const [first = '', second = '', third = ''] = parts;
  switch (element.name) {
    case 'mfrac':
      return `\\frac{${first}}{${second}}`;
    case 'msqrt':
      return `\\sqrt{${parts.join('')}}`;
    case 'mroot':
      return `\\sqrt[${second}]{${first}}`;
    case 'msup':
      return `${group(first)}^${group(second)}`;
    case 'msub':
    case 'munder':
      return `${group(first)}_${group(second)}`;
    case 'msubsup':
    case 'munderover':
      return `${group(first)}_${group(second)}^${group(third)}`;
    case 'mover':
      return ACCENTS.has(second) ? `\\${ACCENTS.get(second)}{${first}}` : `\\overset{${second}}{${first}}`;
    case 'mfenced':
      return `${texOfSymbols(element.attribs.open ?? '(')}${parts.join(',')}${texOfSymbols(element.attribs.close ?? ')')}`;
    case 'mtable':
      return `\\begin{matrix}${parts.join(' \\\\ ')}\\end{matrix}`;
    case 'mtr':
      return parts.join(' & ');
    case 'mspace':
      return '\\,';
    default:
      return parts.length > 0 ? parts.join('') : texOfSymbols(collapseSpaces(rawTextOf(element)));
  }
}

function texOfToken(element: Element): string {
  const text = collapseSpaces(rawTextOf(element));
  if (FUNCTIONS.test(text)) return `\\${text} `;
  if (element.name === 'mtext' && text !== '') return `\\text{${texOfSymbols(text)}}`;
  return element.name === 'mi' && /^[a-z]{2,}$/i.test(text) ? `\\mathrm{${text}}` : texOfSymbols(text);
}

function texOfSymbols(text: string): string {
  return text
    .replace(/[\u2061-\u2064]/g, '')
    .replaceAll('−', '-')
    .replace(
      /[{}%#&$_]|[^ -[\]-~]/g,
      (symbol) => SYMBOLS.get(symbol) ?? (symbol < '\x7f' ? `\\${symbol}` : symbol),
    );
}

function group(tex: string): string {
  return /^(?:.|\\[a-z]+ )$/i.test(tex) ? tex : `{${tex}}`;
}
