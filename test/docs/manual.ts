// Reads the pages of the manual.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import MarkdownIt from 'markdown-it';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export const read = (path: string) => readFileSync(join(ROOT, path), 'utf8');

/** The paths, from the root, of the files under a folder. */
export const filesIn = (folder: string) =>
  readdirSync(join(ROOT, folder), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name).slice(ROOT.length));

export const PAGES = [...readdirSync(ROOT), ...filesIn('docs')].filter((path) => path.endsWith('.md'));

/** A block of code. `info` is what follows its fence, such as `json output`. */
export type Example = { place: string; info: string; text: string };

const tokensOf = (page: string) => new MarkdownIt({ html: true }).parse(read(page), {});

export const examplesOf = (page: string): Example[] =>
  tokensOf(page)
    .filter(({ type }) => type === 'fence' || type === 'code_block')
    .map(({ map, info, content }) => ({ place: `${page}:${(map?.[0] ?? 0) + 1}`, info, text: content }));

/** Where the page's links and images lead. */
export const targetsOf = (page: string) =>
  tokensOf(page)
    .flatMap(({ children }) => children ?? [])
    .flatMap((token) => token.attrGet('href') ?? token.attrGet('src') ?? [])
    .map(String);

/** The page's headings, as GitHub names them in an address. */
export const anchorsOf = (page: string) =>
  tokensOf(page)
    .filter((_, index, all) => all[index - 1]?.type === 'heading_open')
    .map(({ content }) =>
      content
        .toLowerCase()
        .replace(/[^\p{L}\d _-]/gu, '')
        .replaceAll(' ', '-'),
    );

/** A shell example's commands, without their comments. One that spans lines has them indented. */
export const commandsOf = (script: string) =>
  script
    .replace(/(^| +)# .*/gm, '')
    .split(/\n(?![ }]|done\b)| && /)
    .filter((command) => command.trim());
