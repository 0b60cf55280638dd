import { createDiagnostic, type Diagnostic } from '../diagnostics/diagnostic.js';
import { typographicCause } from '../diagnostics/typography.js';
import type { IniSection } from '../options/ini.js';

function faultIn(value: string): string | undefined {
  if (/^["'‘“„«].*["'’”“»]$/s.test(value)) return 'its quotes are part of it; a wrap needs none';
  if (/\s[#;]/.test(value)) return 'the comment is part of it; a comment needs a line of its own';
  return typographicCause(value);
}

/** Warnings for values that are taken as they stand, as in Meson, but can hardly be meant so. */
export function suspectValuesIn(sections: Iterable<IniSection>): Diagnostic[] {
  return [...sections].flatMap(({ entries }) =>
    [...entries].flatMap(([key, { text, span }]) => {
      const slip = faultIn(text);
      return slip === undefined
        ? []
        : createDiagnostic('warning', `the value of '${key}' may be misread: ${slip}`, { span });
    }),
  );
}
