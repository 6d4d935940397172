import { z } from 'zod';
import { durationSchema, frameSchema, retrySchema, selectorSchema, timeoutSchema } from './common-schema.js';
import { isDateFormat } from './date-format.js';
import { MAX_INSTRUCTIONS_PER_LIST } from './limits.js';

const dataKey = z.string().min(1).describe('The key of the value in the data. A null value skips the field.');
const optionTimeout = timeoutSchema.nullish().describe('How long to wait for the option.');
const noConfig = z.strictObject({}).nullish();
const forceClick = z.boolean().nullish().describe('Try a forced click before a normal one.');

const field = z.strictObject({
  selector: selectorSchema.describe('The element. It may hold the value placeholder.'),
  data_key: dataKey,
  type_config: noConfig,
  iframe_selector: frameSchema,
  field_visible_timeout_ms: timeoutSchema.nullish().describe('How long to wait for the element.'),
  post_click_delay_ms: durationSchema.nullish().describe('A pause after the element is clicked or filled.'),
  skip_verification: z.boolean().nullish().describe('Do not read the value back.'),
  force_click: forceClick,
  optional: z.boolean().nullish().describe('Skip the field if it is absent or cannot be filled.'),
  retry_config: retrySchema,
});

const FIELDS = [
  field.extend({ type: z.literal(['text', 'textarea']) }),
  field.extend({ type: z.literal('iframe_field'), iframe_selector: selectorSchema }),
  field.extend({
    type: z.literal(['dropdown', 'select']),
    type_config: z
      .strictObject({
        select_by: z.enum(['text', 'value', 'index']).nullish().describe('By default, text and then value.'),
        option_visible_timeout_ms: optionTimeout,
      })
      .nullish(),
  }),
  field.extend({ type: z.literal(['radio', 'click_only']), data_key: dataKey.nullish() }),
  field.extend({ type: z.literal('checkbox') }),
  field.extend({
    type: z.literal('date'),
    type_config: z
      .strictObject({
        format: z
          .string()
          .refine(isDateFormat, 'not a date format. Build it from DD, MM and YYYY, as in "DD.MM.YYYY".')
          .nullish()
          .describe('How the date is typed. A native date input needs none.'),
      })
      .nullish(),
  }),
  field.extend({ type: z.literal('slider') }),
  field.extend({ type: z.literal('file') }),
  field.extend({
    type: z.literal('combobox'),
    type_config: z.strictObject({
      option_selector: selectorSchema.describe('The suggestions.'),
      type_delay_ms: durationSchema.nullish().describe('The pause between keys.'),
      wait_after_type_ms: durationSchema.nullish().describe('A pause before the suggestions are read.'),
      press_enter: z.boolean().nullish().describe('Press Enter after choosing.'),
      clear_before_type: z.boolean().nullish().describe('Empty the field first; true by default.'),
      option_visible_timeout_ms: optionTimeout,
    }),
  }),
  field.extend({
    type: z.literal('click_select'),
    type_config: z.strictObject({
      option_selector: selectorSchema.describe('The option, or all the options, of the opened list.'),
      option_visible_timeout_ms: optionTimeout,
    }),
  }),
] as const;

const conditionSchema = z.discriminatedUnion('type', [
  z.strictObject({
    type: z.literal(['selector_visible', 'selector_hidden']),
    selector: selectorSchema,
    iframe_selector: frameSchema,
  }),
  z.strictObject({
    type: z.literal('data_equals'),
    key: z.string(),
    value: z.union([z.string(), z.number(), z.boolean(), z.null()]),
  }),
  z.strictObject({ type: z.literal('data_exists'), key: z.string() }),
]);

const action = z.strictObject({
  pre_action_delay_ms: durationSchema.nullish(),
  post_action_delay_ms: durationSchema.nullish(),
  retry_config: retrySchema,
});

const elementAction = action.extend({ selector: selectorSchema, iframe_selector: frameSchema });

const PLAIN_ACTIONS = [
  elementAction.extend({ type: z.literal('click'), force_click: forceClick }),
  elementAction.extend({ type: z.literal('scroll') }),
  elementAction.extend({
    type: z.literal(['wait', 'wait_hidden']),
    delay_ms: timeoutSchema.nullish().describe('How long to wait at most.'),
  }),
  action.extend({ type: z.literal('delay'), delay_ms: durationSchema }),
  action.extend({ type: z.literal('noop') }),
] as const;

const conditionalHead = action.extend({
  type: z.literal('conditional'),
  condition: conditionSchema,
  iframe_selector: frameSchema,
});

export type Field = z.output<(typeof FIELDS)[number]>;
export type Condition = z.output<typeof conditionSchema>;
export type Conditional = z.output<typeof conditionalHead> & { actions: Instruction[] };
export type Action = z.output<(typeof PLAIN_ACTIONS)[number]> | Conditional;
export type Instruction = Field | Action;

/** Fields and actions may stand in one list, so that a field can be conditional or follow a wait. */
export const instructionsSchema: z.ZodType<Instruction[]> = z.lazy(() =>
  z
    .array(z.discriminatedUnion('type', [...FIELDS, ...PLAIN_ACTIONS, conditional]))
    .max(MAX_INSTRUCTIONS_PER_LIST),
);

const conditional = conditionalHead.extend({ actions: instructionsSchema });

export const actionSchema: z.ZodType<Action> = z.discriminatedUnion('type', [...PLAIN_ACTIONS, conditional]);
