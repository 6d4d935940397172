import type { Warning } from '../../core/index.js';
import type { Field } from '../form/instruction-schema.js';

export type ElementKind =
  | 'input'
  | 'textarea'
  | 'select'
  | 'radio_group'
  | 'checkbox'
  | 'date'
  | 'file'
  | 'slider'
  | 'custom'
  | 'button'
  | 'link'
  | 'frame';

/** `value` is left out where it equals `label`. Only a radio button has a `selector` of its own. */
export type DiscoveredOption = { label: string; value?: string; selector?: string };

/** One thing that a person can use. Keys that do not apply are absent, and typed values never appear. */
export type DiscoveredElement = {
  kind: ElementKind;
  label: string;
  /** Matches this element alone. A radio group's holds the value placeholder where one selector fits all. */
  selector: string;
  /** The field type to give it in form instructions. */
  fieldType?: Field['type'];
  /** The `iframe_selector` of the frame that holds it. */
  frame?: string;
  /** Elements of one form share a number. */
  form?: number;
  name?: string;
  /** The `type` of an input or a button, where it says more than `kind`. */
  type?: string;
  required?: true;
  disabled?: true;
  checked?: true;
  multiple?: true;
  /** Part of a cookie banner. */
  inBanner?: true;
  placeholder?: string;
  pattern?: string;
  min?: string;
  max?: string;
  minLength?: number;
  maxLength?: number;
  accept?: string;
  /** The date format that a text input asks for. */
  format?: string;
  /** Where a link leads, or what a frame shows. */
  href?: string;
  options?: DiscoveredOption[];
  /** How many options were left out of a long list. */
  moreOptions?: number;
};

export type Draft = {
  /** Form instructions for the page's main form. */
  instructions: Record<string, unknown>;
  /** Made-up values that the browser's validation accepts; null where none can be known. */
  data: Record<string, unknown>;
  /** What the author should look at. */
  notes: string[];
};

export type DiscoveryReport = {
  url: string;
  finalUrl: string;
  title: string;
  /** In the order of the page. */
  elements: DiscoveredElement[];
  /** A PNG of the whole page in base64, if one was asked for. */
  screenshot?: string;
  draft?: Draft;
  warnings: Warning[];
};
