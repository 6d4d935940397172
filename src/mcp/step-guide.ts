/** The steps that agents need most, with their main keys. The engine's check names the others. */
export const COMMON_STEPS = {
  goto: ['url'],
  click: ['selector', 'waitFor'],
  input: ['selector', 'value'],
  select: ['selector', 'value'],
  check: ['selector'],
  press: ['key'],
  wait: ['selector', 'duration'],
  scroll: ['to'],
  extract: ['name', 'selector', 'multiple', 'fields'],
  paginate: ['selector', 'maxPages', 'extractSteps'],
  condition: ['condition', 'thenSteps', 'elseSteps'],
  executeScript: ['name', 'script'],
  uploadFile: ['selector', 'filePath'],
  download: ['selector'],
  screenshot: ['fullPage'],
};

const outlines = Object.entries(COMMON_STEPS).map(([type, keys]) => `${type}(${keys.join(', ')})`);

export const STEP_GUIDE = [
  'A step is like {"type":"click","selector":"#go"}.',
  `Types and main keys: ${outlines.join(', ')}.`,
  'Any step takes optional and timeout (ms). Selectors are CSS, XPath or text=Words; fields are as in the extract tool.',
  'There are more types and keys: the error for an unknown one lists them, before anything runs.',
].join(' ');
