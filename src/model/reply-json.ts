import { GannetError, parseJson } from '../core/index.js';
import { MAX_REPLY_DEPTH } from './limits.js';

type Span = { text: string; depth: number; isClosed: boolean };

const STRING_OR_BRACKET = /"(?:[^"\\]|\\.)*"?|[[\]{}]/gs;

/** The JSON in a reply, which may stand among thoughts, prose or code fences. Undefined if there is none. */
export function jsonIn(reply: string): unknown {
  const answer = /^\s*[[{]/.test(reply) ? reply : (reply.split(/<\/think(?:ing)?>/).at(-1) ?? '');
  const bare = answer.trim().replace(/^```\w*|```$/g, '');
  if (!/[[{]/.test(bare) || /^\s*"/.test(bare)) return parsed(bare);
  const [longest] = [...spansIn(answer)].sort((a, b) => b.text.length - a.text.length);
  return longest?.isClosed && longest.depth <= MAX_REPLY_DEPTH ? parsed(longest.text) : undefined;
}

/** The outermost bracketed stretches. One that never closes runs to the end, so no part passes for the whole. */
function* spansIn(text: string): Generator<Span> {
  const opening = /[[{]/g;
  for (let found = opening.exec(text); found; found = opening.exec(text)) {
    const span = spanAt(text.slice(found.index));
    yield span;
    opening.lastIndex = found.index + span.text.length;
  }
}

function spanAt(text: string): Span {
  let level = 0;
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(STRING_OR_BRACKET)) {
    if (token === '[' || token === '{') depth = Math.max(depth, ++level);
    else if ((token === ']' || token === '}') && --level === 0)
      return { text: text.slice(0, index + 1), depth, isClosed: true };
  }
  return { text, depth, isClosed: false };
}

function parsed(text: string): unknown {
  try {
    // The round trip sheds a prototype that a "__proto__" key has set.
    return JSON.parse(JSON.stringify(parseJson(text, 'The reply')));
  } catch (error) {
    if (error instanceof GannetError) return undefined;
    throw error;
  }
}
