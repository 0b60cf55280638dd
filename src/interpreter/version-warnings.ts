import { createDiagnostic, type Diagnostic, type Span } from '../diagnostics/diagnostic.js';
import { compareVersions, versionMeets } from '../values/version.js';

/** A project that names no lowest version is taken to want any Meson of this major version. */
const ASSUMED_VERSION = '1.0';

/** `0.58` and `0.58.0` are one release. */
function isAtLeast(version: string, since: string): boolean {
  return compareVersions(version, since.replace(/(\.0)+$/, '')) >= 0;
}

/** The lowest version that conditions such as `>=1.2, <2` let through, if they bound it. */
export function lowestAllowed(conditions: string): string | undefined {
  const bounds = conditions.split(',').flatMap((condition) => /^\s*(?:>=?|==?)?\s*(\d.*)$/.exec(condition)?.[1] ?? []);
  return bounds.sort(compareVersions).at(-1);
}

function meetsAll(version: string, conditions: string): boolean {
  return conditions.split(',').every((condition) => versionMeets(version, condition.trim()));
}

/** What a comparison gives for each allowed version. That can change only at a version that is named, or just above. */
function outcomesOf(comparison: string, allowed: string): ReadonlySet<boolean> {
  const named = `${comparison},${allowed}`.match(/\d[^,]*/g) ?? [];
  const samples = ['', ...named, ...named.map((version) => `${version}.A`)];
  return new Set(
    samples.filter((version) => meetsAll(version, allowed)).map((version) => meetsAll(version, comparison)),
  );
}

/** The part of a `Scope` that the warnings need. */
export interface VersionScope {
  targetedVersion: string;
  readonly info: { readonly name: string; readonly mesonVersion: string };
  readonly build: {
    readonly finishers: { push(finisher: () => void): void };
    readonly reporter: { report(diagnostic: Diagnostic): void };
  };
}

/** Warns of features that the project's `meson_version` does not have yet, or has given up. */
export class VersionWarnings {
  private readonly said = new Set<string>();
  /** The versions that `guaranteedBy` is known to have. A call in a loop asks about the same one again and again. */
  private readonly guaranteed = new Set<string>();
  private guaranteedBy = '';

  constructor(private readonly scope: VersionScope) {}

  /** Whether every Meson that the project allows is at least this one. */
  private guarantees(since: string): boolean {
    const targeted = this.scope.targetedVersion;
    if (targeted !== this.guaranteedBy) {
      this.guaranteedBy = targeted;
      this.guaranteed.clear();
    }
    if (this.guaranteed.has(since)) return true;
    if (!isAtLeast(lowestAllowed(targeted) ?? ASSUMED_VERSION, since)) return false;
    this.guaranteed.add(since);
    return true;
  }

  newFeature(what: string, since: string, span: Span): void {
    // The arguments of project() are read before the version that they hold is known.
    if (this.scope.info.name === '') this.scope.build.finishers.push(() => this.warnIfNew(what, since, span));
    else this.warnIfNew(what, since, span);
  }

  /** Gives what to call at each use of a feature in one place. Only a change of the targeted version makes it work again. */
  watchFeature(what: string, since: string, span: Span): () => void {
    let checkedFor: string | undefined;
    return () => {
      if (checkedFor === this.scope.targetedVersion) return;
      checkedFor = this.scope.targetedVersion;
      this.newFeature(what, since, span);
    };
  }

  private warnIfNew(what: string, since: string, span: Span): void {
    if (this.guarantees(since)) return;
    const targeted = this.scope.targetedVersion;
    const wish = targeted === '' ? 'names no meson_version' : `asks for '${targeted}'`;
    this.once(
      `${what} is new in Meson ${since}, but the project ${wish}`,
      span,
      false,
      `set meson_version to '>=${since}'`,
    );
  }

  deprecated(what: string, since: string, advice: string | undefined, span: Span): void {
    if (this.guarantees(since)) this.once(`${what} is deprecated since Meson ${since}`, span, true, advice);
  }

  /** Warns when `meson_version` already decides a comparison of Meson's version. */
  checkComparison(conditions: string, span: Span): void {
    const { info, targetedVersion } = this.scope;
    if (info.mesonVersion === '') return;
    const [outcome, other] = outcomesOf(conditions, targetedVersion);
    if (outcome === undefined || other !== undefined) return;
    const message = `comparing Meson's version with '${conditions}' is always ${outcome}`;
    this.once(message, span, false, `the version is known to be '${targetedVersion}' here`);
  }

  /** Runs a block that only the versions which meet these conditions reach. */
  narrowed<T>(conditions: string, block: () => T): T {
    const outer = this.scope.targetedVersion;
    this.scope.targetedVersion = `${outer || `>=${ASSUMED_VERSION}`}, ${conditions}`;
    try {
      return block();
    } finally {
      this.scope.targetedVersion = outer;
    }
  }

  /** Something that only ever worked by accident, whichever version the project asks for. */
  broken(what: string, advice: string, span: Span): void {
    this.once(`${what} works only by accident, and is deprecated`, span, true, advice);
  }

  private once(message: string, span: Span, deprecation: boolean, advice: string | undefined): void {
    const key = `${span.file}:${span.line}:${message}`;
    if (this.said.has(key)) return;
    this.said.add(key);
    const diagnostic = createDiagnostic('warning', message, { span, notes: advice ? [advice] : [] });
    this.scope.build.reporter.report(deprecation ? { ...diagnostic, deprecation } : diagnostic);
  }
}
