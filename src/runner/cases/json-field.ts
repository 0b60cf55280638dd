import { BuildError } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/suggest.js';

/** A part of a JSON document. Reading it as what it is not gives an error that names its place. */
export class JsonField {
  constructor(
    readonly value: unknown,
    private readonly place: string,
  ) {}

  /** An absent list is an empty one. */
  items(): JsonField[] {
    const { value = [] } = this;
    if (!Array.isArray(value)) throw this.mustBe('a list');
    return value.map((item, index) => new JsonField(item, `${this.place}[${index}]`));
  }

  /** An absent object is an empty one. */
  entries(): [string, JsonField][] {
    const { value = {} } = this;
    if (typeof value !== 'object' || value === null || Array.isArray(value)) throw this.mustBe('an object');
    return Object.entries(value).map(([key, item]) => [key, this.member(key, item)]);
  }

  /** The members of an object that may have these keys, and comments. */
  members<const K extends string>(...keys: readonly K[]): Record<K, JsonField> {
    const given = new Map(this.entries());
    for (const key of given.keys()) {
      if ([...keys, 'comment', '$schema'].includes(key)) continue;
      throw new BuildError(`${this.place} has the unknown key '${key}'`, { notes: didYouMean(key, keys) });
    }
    const members = keys.map((key) => [key, given.get(key) ?? this.member(key, undefined)]);
    return Object.fromEntries(members) as Record<K, JsonField>;
  }

  text(): string {
    if (typeof this.value !== 'string') throw this.mustBe('a string');
    return this.value;
  }

  texts(): string[] {
    return this.items().map((item) => item.text());
  }

  textsByKey(): Map<string, string> {
    return new Map(this.entries().map(([key, item]) => [key, item.text()]));
  }

  count(): number {
    if (typeof this.value !== 'number' || !Number.isInteger(this.value) || this.value < 0) throw this.mustBe('a count');
    return this.value;
  }

  choice<const T extends string>(...allowed: readonly T[]): T {
    const found = allowed.find((word) => word === this.value);
    if (found === undefined) throw this.mustBe(`one of ${allowed.map((word) => `'${word}'`).join(', ')}`);
    return found;
  }

  /** This field, unless it is absent or null. */
  get given(): this | undefined {
    return this.value === undefined || this.value === null ? undefined : this;
  }

  private member(key: string, value: unknown): JsonField {
    return new JsonField(value, `${this.place}${this.place.includes(':') ? '.' : ': '}${key}`);
  }

  private mustBe(what: string): BuildError {
    return new BuildError(`${this.place} must be ${what}`);
  }
}
