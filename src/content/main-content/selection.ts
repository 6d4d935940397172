import type { AnyNode, ParentNode } from 'domhandler';
import type { Warning } from '../../core/index.js';
import { textOf } from '../dom/text.js';
import { chooseBlocks } from './choice.js';
import { embeddedContent } from './embedded.js';
import { judge, trainedModel } from './model.js';
import { omittedNodes } from './omission.js';
import { EMPTY_PROSE, type PageFacts, surveyPage } from './survey.js';

/** The main content is `root` without the `omitted` subtrees, and with the hidden ones that are `revealed`. */
export type Selection = {
  root: ParentNode;
  omitted: ReadonlySet<AnyNode>;
  revealed: ReadonlySet<AnyNode>;
  warnings: Warning[];
};

export type MainContentContext = PageFacts & {
  /** The `blockFingerprints` that most pages of the site share. */
  siteFurniture?: ReadonlySet<number> | undefined;
};

const WIDENED: Warning = {
  code: 'little_main_content',
  message: 'Little on the page stood out as its main content, so more of it was kept, perhaps with menus.',
};

export function findMainContent(root: ParentNode, context: MainContentContext): Selection {
  const survey = surveyPage(root, context);
  const embedded = survey.page.prose < EMPTY_PROSE ? embeddedContent(context) : undefined;
  if (embedded && textOf(embedded).length > 2 * survey.page.length + EMPTY_PROSE) {
    return { root: embedded, omitted: new Set(), revealed: new Set(), warnings: [] };
  }
  const { kept, isWidened } = chooseBlocks(judge(survey, trainedModel()), context.siteFurniture);
  return {
    root,
    omitted: omittedNodes(survey, kept),
    revealed: survey.revealed,
    warnings: isWidened ? [{ ...WIDENED }] : [],
  };
}
