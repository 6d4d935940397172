import { CONTENT_TARGETS } from './content.js';
import { FILE_TARGETS } from './files.js';
import { LANGUAGE_TARGETS } from './language.js';
import { PROTOCOL_TARGETS } from './protocols.js';

export const TARGETS = [...CONTENT_TARGETS, ...FILE_TARGETS, ...PROTOCOL_TARGETS, ...LANGUAGE_TARGETS];
