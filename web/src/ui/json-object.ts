/** Why the text is not a JSON object, for a field's `validate`. */
export function faultOfJson(text: string): string | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === 'object' && value && !Array.isArray(value)
      ? undefined
      : 'Give a JSON object, in { }.';
  } catch (error) {
    return `This is not JSON: ${error instanceof Error ? error.message : error}`;
  }
}
