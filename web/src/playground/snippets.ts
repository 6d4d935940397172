// A request as code. The key is read from the environment, and is never in the text.
import type { Call } from './calls.js';

const SHORT_LINE = 60;

type Request = Pick<Call, 'path' | 'body' | 'script'>;

/** For a POSIX shell. */
export function curlOf(origin: string, requests: Request[]): string {
  const commands = requests.map(({ path, body }) =>
    [
      `curl ${quoted(origin + path)}`,
      '-H "x-api-key: $GANNET_API_KEY"',
      "-H 'content-type: application/json'",
      `-d ${quoted(JSON.stringify(body, null, 2))}`,
    ].join(' \\\n  '),
  );
  return commands.join('\n\n');
}

export function typeScriptOf(origin: string, requests: Request[]): string {
  return [
    "import { GannetClient } from 'gannet-scraper/client';",
    `const gannet = new GannetClient({\n  url: ${literal(origin)},\n  apiKey: process.env.GANNET_API_KEY ?? '',\n});`,
    ...requests.map(({ script }) => statementOf(script)),
  ].join('\n\n');
}

function statementOf({ method, args, gives, isRun }: Call['script']): string {
  const written = args.map((value) => literal(value));
  while (written.at(-1) === '{}') written.pop();
  const line = written.join(', ');
  const isLong = line.length > SHORT_LINE && !line.includes('\n');
  const call = `gannet.${method}(${isLong ? `\n${written.map((one) => `  ${one},\n`).join('')}` : line})`;
  if (isRun) return `const run = ${call};\nfor await (const ${gives} of run) console.log(${gives});`;
  return `const ${gives} = await ${call};\nconsole.log(${gives});`;
}

function quoted(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** JSON as a person would write it in TypeScript. */
function literal(value: unknown, indent = ''): string {
  if (typeof value === 'string') {
    const escaped = JSON.stringify(value).slice(1, -1);
    return `'${escaped.replace(/\\.|'/g, (match) => ({ '\\"': '"', "'": "\\'" })[match] ?? match)}'`;
  }
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const inner = `${indent}  `;
  const isList = Array.isArray(value);
  const members = Object.entries(value).map(
    ([key, member]) => (isList ? '' : `${keyOf(key)}: `) + literal(member, inner),
  );
  const [open, close] = isList ? '[]' : '{}';
  const line = members.join(', ');
  if (line.length > SHORT_LINE || line.includes('\n'))
    return `${open}\n${members.map((member) => `${inner}${member},\n`).join('')}${indent}${close}`;
  return isList || !line ? `${open}${line}${close}` : `{ ${line} }`;
}

/** Written plainly, `__proto__` would set the prototype. */
function keyOf(key: string): string {
  if (key === '__proto__') return `[${literal(key)}]`;
  return /^[a-z_$][\w$]*$/i.test(key) ? key : literal(key);
}
