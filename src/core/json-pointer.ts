/** A key as one step of a JSON Pointer. */
export function pointerStep(key: string | number): string {
  return String(key).replaceAll('~', '~0').replaceAll('/', '~1');
}

export function keyOfPointerStep(step: string): string {
  return step.replaceAll('~1', '/').replaceAll('~0', '~');
}

/** The JSON Pointer of a member of whatever `parent` points to. The whole is `''`. */
export function pointerTo(parent: string, key: string | number): string {
  return `${parent}/${pointerStep(key)}`;
}
