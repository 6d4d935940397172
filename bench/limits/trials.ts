import { OPTION_TRIALS } from './options.js';
import { SIZE_TRIALS } from './sizes.js';

export const TRIALS = [...OPTION_TRIALS, ...SIZE_TRIALS];
