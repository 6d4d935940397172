export type { CallContext } from './chat.js';
export { conform } from './json-schema/conform.js';
export { mapChildren, mapValues, orNull, type SchemaNode, shapesOf, typesOf } from './json-schema/nodes.js';
export { ReplySchema } from './json-schema/reply-schema.js';
export { Meter, type Spending } from './meter.js';
export type { Model, Question } from './model.js';
export { Models } from './models.js';
export { asksForModel } from './settings.js';
export { estimateTokens } from './tokens.js';
