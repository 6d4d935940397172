// The files of this folder run inside the page. Each exports one function that is sent there as
// text, so it may use nothing from outside its own body but its arguments and types.
import { MAX_CONTROLS, MAX_LINKS, MAX_TEXT_LENGTH } from '../limits.js';
import { describing } from './describing.js';
import { labelling } from './labelling.js';
import { scan } from './scan.js';
import { selecting } from './selecting.js';
import { visibility } from './visibility.js';

/** Evaluates to a `Scan`. `__name` is a helper that esbuild puts in functions. */
export const SCAN_SCRIPT = `(() => {
  const __name = (value) => value;
  const visibility = (${visibility})();
  const labelling = (${labelling})(${MAX_TEXT_LENGTH});
  const selecting = (${selecting})(visibility);
  const describing = (${describing})(labelling);
  return (${scan})({ visibility, labelling, selecting, describing, maxControls: ${MAX_CONTROLS}, maxLinks: ${MAX_LINKS} });
})()`;
