// How bodies are read, checked and written.
import type { z } from 'zod';
import { decodeText, GannetError, messageOf, parseInput } from '../../core/index.js';
import type { Api } from '../api.js';

const SUBJECTS: Record<string, string> = { body: 'body', querystring: 'query', params: 'path' };

export function speakJson(api: Api): void {
  const parseJson = api.getDefaultJsonParser('error', 'ignore');
  api.removeAllContentTypeParsers();
  // `curl -d` calls JSON a form unless it is told otherwise. No cookie is a credential here, so that is safe.
  const types = ['application/json', 'application/x-www-form-urlencoded', 'text/plain'];
  api.addContentTypeParser<Buffer>(types, { parseAs: 'buffer' }, (request, bytes, done) => {
    if ((request.headers['content-encoding'] ?? 'identity') !== 'identity')
      return done(new GannetError('unsupported_content', 'The body is compressed. Send it as it is.'));
    // Some shells send JSON in UTF-16 or in their own code page.
    const text = decodeText(bytes);
    if (text.trim() === '') return done(null, undefined);
    return parseJson(request, text, (error, body) => done(error && badJson(text), body));
  });
  api.setValidatorCompiler<z.ZodType>(({ schema, httpPart = '' }) => (input) => {
    try {
      return { value: parseInput(schema, input ?? {}, SUBJECTS[httpPart] ?? httpPart) };
    } catch (error) {
      return { error: GannetError.from(error) };
    }
  });
  // Response schemas are held to the handlers' types at compile time, so nothing is checked or stripped here.
  api.setSerializerCompiler(() => (value) => JSON.stringify(value));
}

/** The parser's own message is not passed on, as it quotes the body, which may hold a secret. */
function badJson(text: string): GannetError {
  try {
    JSON.parse(text);
    return new GannetError('invalid_request', 'The body has a key named __proto__. Rename it.');
  } catch (error) {
    const place = / at position \d+/.exec(messageOf(error))?.[0] ?? '';
    return new GannetError(
      'invalid_request',
      `The body is not valid JSON${place}. Check its quotes and commas.`,
    );
  }
}
