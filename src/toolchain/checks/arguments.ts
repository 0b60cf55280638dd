import { andThen, type Pending } from './check.js';
import type { Prober } from './prober.js';

export const EMPTY_PROGRAM = 'int main(void) { return 0; }';
const DECLARATION_ONLY = 'extern int kaon_probe;\nint kaon_probe;';
/** The warnings that are turned off by a bare name, but on only with a limit. */
const NEEDS_LIMIT = /^-Wno-(?:(?:alloc-size|alloca|frame|vla)-larger-than|stack-usage)$/;
/** GCC only warns of an argument that belongs to another of its languages. */
const OTHER_LANGUAGE = /is valid for .* but not for/;

/** GCC accepts `-Wno-anything` in silence, so the warning is turned on as well. */
function withPositiveForm(arg: string): string[] {
  if (!arg.startsWith('-Wno-') || arg.startsWith('-Wno-attributes=')) return [arg];
  return [`-W${arg.slice('-Wno-'.length)}${NEEDS_LIMIT.test(arg) ? '=1000' : ''}`, arg];
}

/** Whether the compiler takes all of these together. */
export function hasArguments(prober: Prober, args: readonly string[], fresh = false): Pending<boolean> {
  const check = prober.start('compile', DECLARATION_ONLY, { args: args.flatMap(withPositiveForm), fresh });
  return andThen(check, ({ success, stderr }) => success && !OTHER_LANGUAGE.test(stderr));
}

export function hasLinkArguments(prober: Prober, args: readonly string[]): Pending<boolean> {
  const check = prober.start('link', EMPTY_PROGRAM, { args: ['-Wl,--fatal-warnings', ...args] });
  return andThen(check, ({ success, stderr }) => success && !OTHER_LANGUAGE.test(stderr));
}
