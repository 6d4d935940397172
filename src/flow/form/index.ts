export { compileForm, isFormInstructions } from './compile.js';
export { dataKeysOf } from './data-keys.js';
