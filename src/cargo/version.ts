import { BuildError } from '../diagnostics/diagnostic.js';

export interface Version {
  readonly major: bigint;
  readonly minor: bigint;
  readonly patch: bigint;
  /** Empty for a release. */
  readonly pre: string;
}

interface Comparator {
  readonly operator: string;
  /** One to three: those that were written. */
  readonly numbers: readonly bigint[];
  readonly pre: string;
}

const NUMBER = '(0|[1-9]\\d*)';
const PRE_PART = '(?:0|[1-9]\\d*|\\d*[A-Za-z-][\\dA-Za-z-]*)';
const SUFFIX = `(?:-(${PRE_PART}(?:\\.${PRE_PART})*))?(?:\\+[\\dA-Za-z-]+(?:\\.[\\dA-Za-z-]+)*)?`;
const VERSION = new RegExp(`^${NUMBER}(?:\\.${NUMBER}(?:\\.${NUMBER}${SUFFIX})?)?$`);
const COMPARATOR = /^ *(>=|<=|[=><~^])? *([^ ]+) *$/;
const WILDCARDS = /(?<=^\d+)(?:\.[*xX]){1,2}$|(?<=^\d+\.\d+)\.[*xX]$/;

function partsOf(text: string): Omit<Comparator, 'operator'> | undefined {
  const match = VERSION.exec(text);
  if (match === null) return undefined;
  const numbers = match.slice(1, 4).filter(Boolean).map(BigInt);
  return { numbers, pre: match[4] ?? '' };
}

/** Like Meson, and unlike Cargo, this takes `1` and `1.2` for `1.0.0` and `1.2.0`. */
export function parseVersion(text: string): Version {
  const parts = partsOf(text.trim());
  if (parts === undefined) throw new BuildError(`'${text}' is not a version`, { notes: ["write it like '1.2.3'"] });
  const [major = 0n, minor = 0n, patch = 0n] = parts.numbers;
  return { major, minor, patch, pre: parts.pre };
}

function order<T>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

function comparePre(a: string, b: string): number {
  if (a === '' || b === '') return order(a === '', b === '');
  const [left, right] = [a.split('.'), b.split('.')];
  for (const [index, x] of left.entries()) {
    const y = right[index];
    if (y === undefined) return 1;
    const [xIsWord, yIsWord] = [/\D/.test(x), /\D/.test(y)];
    const result = order(xIsWord, yIsWord) || (xIsWord ? order(x, y) : order(BigInt(x), BigInt(y)));
    if (result !== 0) return result;
  }
  return order(left.length, right.length);
}

/** Negative if `a` is the older. Build metadata does not count. */
export function compareVersions(a: string, b: string): number {
  const [x, y] = [parseVersion(a), parseVersion(b)];
  return order(x.major, y.major) || order(x.minor, y.minor) || order(x.patch, y.patch) || comparePre(x.pre, y.pre);
}

function apiOfNumbers([major = 0n, minor = 0n]: readonly bigint[]): string {
  return major === 0n && minor !== 0n ? `0.${minor}` : `${major}`;
}

/** The part of a version that Meson puts in the names of subprojects: `1`, `0.4` or `0`. */
export function apiOf(version: string): string {
  const { major, minor } = parseVersion(version);
  return apiOfNumbers([major, minor]);
}

function parseRequirement(text: string): Comparator[] {
  if (/^ *[*xX] *$/.test(text)) return [];
  return text.split(',').map((piece) => {
    const [, operator, written = ''] = COMPARATOR.exec(piece) ?? [];
    const bare = written.replace(WILDCARDS, '');
    const parts = partsOf(bare);
    if (parts === undefined) {
      const notes = ["write it like '1.2', '=1.2.3' or '>=1.2, <1.5'"];
      throw new BuildError(`'${text}' is not a version requirement`, { notes });
    }
    return { operator: operator ?? (bare === written ? '^' : '='), ...parts };
  });
}

/** The API of the lowest version that a requirement allows, if it has a lower bound. */
export function apiOfRequirement(requirement: string): string | undefined {
  const bound = parseRequirement(requirement).find(({ operator }) => !operator.startsWith('<'));
  return bound && apiOfNumbers(bound.numbers);
}

function satisfies({ operator, numbers, pre }: Comparator, version: Version): boolean {
  const actual = [version.major, version.minor, version.patch];
  const differsAt = numbers.findIndex((number, index) => number !== actual[index]);
  const byNumbers = differsAt < 0 ? 0 : order(actual[differsAt], numbers[differsAt]);
  const ordering = byNumbers || (numbers.length === 3 ? comparePre(version.pre, pre) : 0);
  const equal = differsAt < 0 && version.pre === pre;
  const shares = (count: number): boolean => differsAt < 0 || differsAt >= count;
  switch (operator) {
    case '=':
      return equal;
    case '>':
    case '>=':
      return ordering > 0 || (operator === '>=' && equal);
    case '<':
    case '<=':
      return ordering < 0 || (operator === '<=' && equal);
    case '~':
      return shares(2) && (byNumbers || comparePre(version.pre, pre)) >= 0;
    default:
      return shares(numbers.findIndex((number) => number !== 0n) + 1 || 3) && ordering >= 0;
  }
}

/** Whether a version meets a requirement such as `1.2` or `>=1, <3`, by Cargo's rules. A malformed one throws. */
export function matchesRequirement(requirement: string, versionText: string): boolean {
  const comparators = parseRequirement(requirement);
  const version = parseVersion(versionText);
  const release = [version.major, version.minor, version.patch].join();
  const admitted =
    version.pre === '' || comparators.some(({ numbers, pre }) => pre !== '' && numbers.join() === release);
  return admitted && comparators.every((comparator) => satisfies(comparator, version));
}
