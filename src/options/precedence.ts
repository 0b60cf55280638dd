import type { OptionValue } from '../graph/project.js';
import { formatOptionKey, type Assignment } from './assignment.js';
import { BUILD_TYPES } from './builtin-options.js';

/** The winning assignment of each option, in one project or in all. */
export class Winners {
  private readonly byKey = new Map<string, Assignment>();

  constructor(private readonly inherited?: Winners) {}

  /** `key` is `name` or `build.name`. */
  get(key: string): Assignment | undefined {
    return this.byKey.get(key) ?? this.inherited?.get(key);
  }

  own(): Iterable<Assignment> {
    return this.byKey.values();
  }

  /** The last one wins. As in Meson, `buildtype` sets `debug` and `optimization` only when it changes. */
  apply(assignments: readonly Assignment[]): this {
    for (const assignment of assignments) {
      const key = formatOptionKey({ name: assignment.name, machine: assignment.machine });
      if (key === 'buildtype' && assignment.value !== (this.get(key)?.value ?? 'debug')) {
        for (const [name, value] of impliedByBuildType(assignment.value)) {
          this.byKey.set(name, { ...assignment, name, value });
        }
      }
      this.byKey.set(key, assignment);
    }
    return this;
  }
}

export function impliedByBuildType(buildType: OptionValue): [string, OptionValue][] {
  return Object.entries(BUILD_TYPES[String(buildType)] ?? {});
}

function isBuildType({ name }: Assignment): boolean {
  return name === 'buildtype';
}

/** Lets `debug` and `optimization` refine the `buildtype` beside them, in whatever order they were given. */
export function buildTypeFirst(assignments: readonly Assignment[]): Assignment[] {
  return assignments.toSorted((a, b) => Number(isBuildType(b)) - Number(isBuildType(a)));
}

/** In a subproject, Meson lets the winning `buildtype` override `debug` and `optimization`, wherever those were set. */
export function buildTypeLast(assignments: readonly Assignment[]): Assignment[] {
  return [...assignments.filter((given) => !isBuildType(given)), ...assignments.filter(isBuildType).slice(-1)];
}
