/** Gathers named values. A name that is given once has its value; one given more often has a list. */
export class Properties<T> {
  readonly #values = new Map<string, [T, ...T[]]>();

  add(name: string, value: T): void {
    const values = this.#values.get(name);
    if (values) values.push(value);
    else this.#values.set(name, [value]);
  }

  toObject(): Record<string, T | T[]> {
    return Object.fromEntries(
      [...this.#values].map(([name, values]) => [name, values.length > 1 ? values : values[0]]),
    );
  }
}
