/** A library of this build: a build target, or an output of a custom target. */
export interface Library {
  readonly target: string;
  readonly path: string;
}

export type LinkItem = string | Library;

/** The public or the private half of a `.pc` file. */
export interface Section {
  readonly requires: readonly string[];
  readonly libs: readonly LinkItem[];
}

/** What some libraries and dependencies add to a `.pc` file. */
export interface Fields {
  readonly public: Section;
  readonly private: Section;
  readonly cflags: readonly string[];
}

const EMPTY: Section = { requires: [], libs: [] };
const NO_FIELDS: Fields = { public: EMPTY, private: EMPTY, cflags: [] };

/** Only the public half has compile arguments. */
export function fieldsOf(isPublic: boolean, section: Partial<Section>, cflags: readonly string[] = []): Fields {
  const whole = { ...EMPTY, ...section };
  return isPublic ? { ...NO_FIELDS, public: whole, cflags } : { ...NO_FIELDS, private: whole };
}

/** Drops what `seen` has, and what is repeated. Arguments other than libraries stay, as they may come in pairs. */
export function withoutRepeats(
  { requires, libs }: Section,
  seen: Set<string> = new Set(),
  packageOf: (library: Library) => string | undefined = () => undefined,
): Section {
  const isNew = (item: LinkItem): boolean => {
    const keys = typeof item === 'string' ? [item] : [item.path, packageOf(item) ?? item.path];
    if (keys.some((key) => seen.has(key))) return false;
    for (const key of keys) seen.add(key);
    return true;
  };
  const mayRepeat = (item: LinkItem): boolean => typeof item === 'string' && !/^(-l|-L|-pthread$)/.test(item);
  return { requires: requires.filter(isNew), libs: libs.filter((item) => mayRepeat(item) || isNew(item)) };
}

/** The libraries of a later part go first, since a library must come before those that it needs. */
export function combine(parts: readonly Fields[]): Fields {
  const half = (sections: readonly Section[]): Section =>
    withoutRepeats({
      requires: sections.flatMap(({ requires }) => requires),
      libs: sections.toReversed().flatMap(({ libs }) => libs),
    });
  return {
    public: half(parts.map((part) => part.public)),
    private: half(parts.map((part) => part.private)),
    cflags: [...new Set(parts.flatMap(({ cflags }) => cflags))],
  };
}
