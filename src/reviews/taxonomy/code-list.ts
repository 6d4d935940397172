import { z } from 'zod';
import { CATEGORY_PATTERN, causalLayerSchema, domainCodeSchema, SUBCODE_PATTERN } from './schema.js';

const MAX_TEXT_CHARACTERS = 1000;
const MAX_CUES = 2000;
const MAX_CUE_CHARACTERS = 80;
const MAX_GAPS_IN_CUE = 2;

const text = z.string().trim().min(1, 'it is blank. Fill it in.').max(MAX_TEXT_CHARACTERS);
const code = z.string().trim().toUpperCase();
const examples = { positive_example: text.optional(), negative_example: text.optional() };

const cue = z
  .string()
  .max(MAX_CUE_CHARACTERS, `a cue has at most ${MAX_CUE_CHARACTERS} characters. Put commas between cues.`)
  .regex(/^~?[^*]*[\p{L}\p{N}](.*[^*])?$/u, 'a cue needs a word at each end.')
  .refine(
    (one) => one.split('*').length <= MAX_GAPS_IN_CUE + 1,
    `a cue has at most ${MAX_GAPS_IN_CUE} gaps.`,
  );

/** One string with commas, or a list. */
const cues = z
  .union([z.string(), z.array(z.string())])
  .transform((given) => [given].flat().flatMap((line) => line.split(/[,;\n]/)))
  .transform((list) => list.map((one) => one.trim()).filter(Boolean))
  .pipe(z.array(cue).max(MAX_CUES))
  .default([]);

const cuesSchema = z.strictObject({ topics: cues, products: cues, praise: cues, complaints: cues });

// The optional parent codes and layers are those of `GET /urt/v1/codes`, whose answer is thus a valid list.
const subcodeSchema = z.strictObject({
  subcode: code.regex(SUBCODE_PATTERN, 'a subcode looks like J1.02.'),
  category_code: code.optional(),
  domain_code: code.optional(),
  name: text,
  definition: text,
  positive_example: text,
  negative_example: text,
  dont_confuse_with: code.optional(),
  dont_confuse_reason: text.optional(),
  cues: cuesSchema.optional(),
});

const categorySchema = z.strictObject({
  category_code: code.regex(CATEGORY_PATTERN, 'a category is a domain and a digit from 1 to 4, such as J1.'),
  domain_code: code.optional(),
  name: text,
  definition: text,
  ...examples,
  subcodes: z.array(subcodeSchema).min(1, 'give at least one subcode.'),
});

const domainSchema = z.strictObject({
  domain_code: code.pipe(domainCodeSchema),
  name: text,
  description: text,
  core_question: text,
  default_owner: text,
  ...examples,
  categories: z.array(categorySchema).min(1, 'give at least one category.'),
});

const causalCodeSchema = z.strictObject({
  causal_code: code.regex(
    /^(CD|MG|SY)-[STEOFRPCHX]$/,
    'a causal code is CD-, MG- or SY- and a letter that USN strings allow: C, E, F, H, O, P, R, S, T or X.',
  ),
  layer: causalLayerSchema.optional(),
  layer_prefix: code.optional(),
  name: text,
  definition: text,
  example: text.optional(),
  cues,
});

const listSchema = z.strictObject({
  version: z.union([text, z.number().transform(String)]),
  general_code: code.optional(),
  domains: z.array(domainSchema).min(1, 'give at least one domain.'),
  causal_codes: z.array(causalCodeSchema).default([]),
});

/** The file that holds a list of codes. */
export const codeListSchema = listSchema.superRefine((list, context) => {
  const report = (path: Path, message: string): void => context.addIssue({ code: 'custom', path, message });
  const known = new Set<string>();
  const entries = entriesOf(list);
  for (const { path, code, parent } of entries) {
    if (known.has(code)) report(path, `${code} is listed twice. Remove or renumber one.`);
    if (!code.startsWith(parent)) report(path, `${code} is listed under ${parent}. Move or renumber it.`);
    known.add(code);
  }
  for (const { path, other } of entries) {
    if (other && !known.has(other)) report([...path, 'dont_confuse_with'], `${other} is not in the list.`);
  }
  const general = list.general_code;
  if (general && !(known.has(general) && SUBCODE_PATTERN.test(general)))
    report(['general_code'], `${general} is not a subcode of the list.`);
});

export type CodeList = z.output<typeof listSchema>;
export type Cues = z.output<typeof cuesSchema>;

type Path = (string | number)[];
type Entry = { path: Path; code: string; parent: string; other?: string };

function entriesOf(list: CodeList): Entry[] {
  const entries: Entry[] = [];
  for (const [d, { domain_code, categories }] of list.domains.entries()) {
    entries.push({ path: ['domains', d], code: domain_code, parent: '' });
    for (const [c, { category_code, subcodes }] of categories.entries()) {
      const path = ['domains', d, 'categories', c];
      entries.push({ path, code: category_code, parent: domain_code });
      for (const [s, { subcode, dont_confuse_with: other }] of subcodes.entries())
        entries.push({ path: [...path, 'subcodes', s], code: subcode, parent: category_code, other });
    }
  }
  for (const [index, { causal_code }] of list.causal_codes.entries())
    entries.push({ path: ['causal_codes', index], code: causal_code, parent: '' });
  return entries;
}
