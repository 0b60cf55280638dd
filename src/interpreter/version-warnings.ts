import { createDiagnostic, type Span } from '../diagnostics/diagnostic.js';
import { compareVersions } from '../values/version.js';
import type { Scope } from './scope.js';

/** Whether every version that meets the condition is at least `version`. */
function guarantees(condition: string, version: string): boolean {
  const lowest = /^\s*(?:>=?|==?)?\s*(\d.*)$/.exec(condition)?.[1];
  return lowest !== undefined && compareVersions(/^\d+\.\d+$/.test(lowest) ? `${lowest}.0` : lowest, version) >= 0;
}

/** Warns of features that the project's `meson_version` does not have yet, or has given up. */
export class VersionWarnings {
  private readonly said = new Set<string>();

  constructor(private readonly scope: Scope) {}

  newFeature(what: string, since: string, span: Span): void {
    const targeted = this.scope.targetedVersion;
    if (targeted === '' || guarantees(targeted, since)) return;
    this.once(
      `${what} is new in Meson ${since}, but the project asks for '${targeted}'`,
      span,
      false,
      `raise meson_version to '>=${since}'`,
    );
  }

  deprecated(what: string, since: string, advice: string | undefined, span: Span): void {
    if (guarantees(this.scope.targetedVersion, since))
      this.once(`${what} is deprecated since Meson ${since}`, span, true, advice);
  }

  private once(message: string, span: Span, deprecation: boolean, advice: string | undefined): void {
    const key = `${span.file}:${span.line}:${message}`;
    if (this.said.has(key)) return;
    this.said.add(key);
    const diagnostic = createDiagnostic('warning', message, { span, notes: advice ? [advice] : [] });
    this.scope.build.reporter.report(deprecation ? { ...diagnostic, deprecation } : diagnostic);
  }
}
