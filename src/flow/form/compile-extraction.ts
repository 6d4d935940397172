import { suggest } from '../../core/index.js';
import type { Step } from '../language/step.js';
import type { RetryConfig } from './common-schema.js';
import { type Compilation, pauseStep, retryOf } from './compilation.js';
import type { Position } from './compile-field.js';
import { compileAction } from './compile-instructions.js';
import type { Extraction, NamedReading, PageExtraction, Reading } from './extraction-schema.js';
import { OPTIONAL_WAIT_MS } from './limits.js';
import { type JoinStep, listsOf, type ReadStep } from './steps/extraction.js';

export function compileExtraction(
  extraction: PageExtraction | null | undefined,
  position: Position,
  compilation: Compilation,
): Step[] {
  if (!extraction) return [];
  const { path, budgetMs } = position;
  if (Array.isArray(extraction))
    return extraction.flatMap((reading, index) =>
      listedSteps(reading, { ...position, path: `${path}[${index}]` }, compilation),
    );
  const readings = Object.entries(extraction.fields).map(([name, reading]) =>
    readStep(name, reading, { path: `${path}.fields.${name}`, budgetMs }, extraction.retry_config),
  );
  return [...readings, ...joinSteps(extraction, `${path}.nested_fields`, compilation)];
}

function readStep(
  name: string,
  reading: Reading,
  { path, budgetMs }: Position,
  retry?: RetryConfig,
): ReadStep {
  return {
    type: 'extract',
    path,
    name,
    reading,
    timeout: Math.ceil(Math.min(OPTIONAL_WAIT_MS, budgetMs / 4)),
    retry: retryOf(reading.retry_config ?? retry),
    // The form may be sent by now, and to fail the run would invite sending it again.
    optional: true,
  };
}

function listedSteps(reading: NamedReading, position: Position, compilation: Compilation): Step[] {
  const { iframe_selector, force_click } = reading;
  const click = (key: 'click_before' | 'dismiss_modal_selector'): Step[] => {
    const selector = reading[key];
    const at = { ...position, path: `${position.path}.${key}` };
    return selector
      ? compileAction({ type: 'click', selector, iframe_selector, force_click }, at, compilation)
      : [];
  };
  return [
    ...pauseStep(reading.wait_before_ms, `${position.path}.wait_before_ms`),
    ...click('click_before'),
    ...pauseStep(reading.wait_after_click_ms, `${position.path}.wait_after_click_ms`),
    readStep(reading.name, reading, position),
    ...click('dismiss_modal_selector'),
  ];
}

function joinSteps(
  { fields, nested_fields }: Extraction,
  path: string,
  compilation: Compilation,
): JoinStep[] {
  const lists = Object.keys(fields).filter((name) => fields[name]?.multiple);
  return Object.entries(nested_fields ?? {}).map(([name, nested]) => {
    for (const list of listsOf(nested).filter((source) => !lists.includes(source))) {
      const remedy =
        lists.length === 0 || list in fields
          ? 'Give it "multiple": true under fields.'
          : suggest(list, lists);
      compilation.problems.push({
        path: `${path}.${name}`,
        message: `"${list}" is not an extracted list. ${remedy}`,
      });
    }
    return { type: 'nested_field', path: `${path}.${name}`, name, nested };
  });
}
