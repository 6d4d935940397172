/** The steps that a model may write, and how it is told of them. None runs a script or names a file. */
const STEP_GUIDE = {
  goto: '"url": a path on this site',
  wait: '"selector"',
  click: '"selector", "waitFor"?: a selector or "navigation"',
  input: '"selector", "value"',
  select: '"selector", "value": an option\'s text',
  check: '"selector"',
  uncheck: '"selector"',
  login:
    '"usernameSelector", "usernameValue", "passwordSelector", "passwordValue", "submitSelector", "waitFor"?',
  press: '"key", "selector"?',
  hover: '"selector"',
  scroll: '"to": "bottom"',
  handleDialog: '"action": "accept" or "dismiss", before the step that opens it',
  extract:
    '"name", "selector", "multiple"?: true for a list, "fields"?: { "title": "h2", "link": "a@href", "note": { "selector": ".note", "defaultValue": null } }, whose selectors look inside each match',
  assert: '"selector", "assertionType": "isVisible" or "containsText", "expectedValue"?',
  condition: '"condition": a selector, "thenSteps", "elseSteps"?',
  paginate:
    '"selector": the next page\'s link, "maxPages", "extractSteps": steps for each page, whose lists add up',
  forEachElement: '"selector", "elementSteps", "maxIterations"?',
  mergeContext: '"source": a name, "target": "rows[]", to collect what each round of a loop extracted',
};

/** Other spellings and near relations, which a model may know. */
const ALSO_ALLOWED = ['type', 'waitForSelector', 'waitForNavigation', 'switchToFrame'];

export const ALLOWED_STEPS: ReadonlySet<string> = new Set([...Object.keys(STEP_GUIDE), ...ALSO_ALLOWED]);

export const LANGUAGE = `Write a browser flow as { "steps": [ { "type": …, … } ] }. It starts with the start page open.
The types of step, with their keys (? marks an optional one):
${Object.entries(STEP_GUIDE)
  .map(([type, keys]) => `- ${type}: ${keys}`)
  .join('\n')}
Any step may have "optional": true with "timeout": 2000, as for a cookie banner, and "iframeSelector": the "frame" of a control.
Selectors are CSS, or Playwright's text= and :has-text(). Copy those of the listed controls, and build others from the markup. Steps wait by themselves.
Stay on this site, and do nothing that the task does not ask for. Use "extract" for what the task wants read, or else end with an "assert" that shows that it was done.`;
