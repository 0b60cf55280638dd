import { BuildError, createDiagnostic, type Diagnostic, type Span } from '../diagnostics/diagnostic.js';
import { lowestAllowed, VersionWarnings, type VersionScope } from '../interpreter/version-warnings.js';
import type { VersionNotices } from '../values/types.js';
import { compareVersions, MESON_VERSION } from '../values/version.js';

/** Collects what a check finds. Code is read once for each way to get there, so each place is reported only once. */
export class Findings {
  private readonly found = new Map<string, Diagnostic>();
  private readonly scope: VersionScope = {
    targetedVersion: '',
    info: { name: 'checked', mesonVersion: '' },
    build: { finishers: [], reporter: { report: (diagnostic) => this.add(diagnostic) } },
  };
  private readonly audible = new VersionWarnings(this.scope);
  /** It would remember what it had said while muted, and not say it again. */
  private readonly inaudible = new VersionWarnings(this.scope);
  private mesonVersion = '';
  private guarded: string | undefined;
  private muted = 0;

  get isMuted(): boolean {
    // Code for a later Meson may use what is not known yet.
    return this.muted > 0 || (this.guarded !== undefined && compareVersions(this.guarded, MESON_VERSION) > 0);
  }

  get versions(): VersionWarnings {
    return this.isMuted ? this.inaudible : this.audible;
  }

  /** Sets the project's `meson_version`. */
  target(conditions: string): void {
    this.scope.targetedVersion = this.mesonVersion = conditions;
  }

  /** The lowest Meson version that the conditions around this place let through, if they name one. */
  get floor(): string | undefined {
    return this.guarded;
  }

  set floor(version: string | undefined) {
    if (version === this.guarded) return;
    this.guarded = version;
    const conditions = [this.mesonVersion || '>=1.0', `>=${version}`].join(', ');
    this.scope.targetedVersion = version === undefined ? this.mesonVersion : conditions;
  }

  raiseFloor(version: string | undefined): void {
    if (version !== undefined) this.floor = lowestAllowed(`${version}, ${this.floor ?? ''}`);
  }

  muting<T>(action: () => T): T {
    this.muted++;
    try {
      return action();
    } finally {
      this.muted--;
    }
  }

  add(diagnostic: Diagnostic): void {
    if (this.isMuted) return;
    const { severity, file, line, column, endLine, endColumn, message } = diagnostic;
    // The types that an error names differ from one way to the next, but the quoted names do not.
    const key = [
      file,
      line,
      column,
      endLine,
      endColumn,
      severity === 'error' ? message.match(/'.*?'/g) : message,
    ].join();
    if (!this.found.has(key)) this.found.set(key, diagnostic);
  }

  error(message: string, span: Span, notes: readonly string[] = []): void {
    this.add(createDiagnostic('error', message, { span, notes }));
  }

  warning(message: string, span: Span, notes: readonly string[] = []): void {
    this.add(createDiagnostic('warning', message, { span, notes }));
  }

  /**
   * Reports a name that a missing file would give. The tree may be partial, as a wrap's overlay is, or one whose
   * submodules are not fetched, so it is an error only when there is a name that it looks like a misspelling of.
   */
  missing(message: string, span: Span, suggestions: readonly string[]): void {
    this[suggestions.length > 0 ? 'error' : 'warning'](message, span, suggestions);
  }

  /** Reports the `BuildError` that the action throws. */
  catching<T>(action: () => T, span?: Span): T | undefined {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof BuildError)) throw error;
      return void this.add((span ? error.locate(span) : error).toDiagnostic());
    }
  }

  noticesAt(spanOf: (argument?: string | number) => Span): VersionNotices {
    return {
      usesNewFeature: (what, since, argument) => this.versions.newFeature(what, since, spanOf(argument)),
      usesDeprecated: (what, since, advice, argument) =>
        this.versions.deprecated(what, since, advice, spanOf(argument)),
      usesAccident: (what, advice, argument) => this.versions.broken(what, advice, spanOf(argument)),
      usesExtension: () => {},
    };
  }

  /** By file, in the order given, and then by place. */
  sorted(files: readonly string[]): Diagnostic[] {
    const ranks = new Map<string | undefined, number>(files.map((file, index) => [file, index]));
    const rank = ({ file }: Diagnostic): number => ranks.get(file) ?? -1;
    return [...this.found.values()].sort(
      (a, b) => rank(a) - rank(b) || (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0),
    );
  }
}
