import { driverOf } from '../families/index.js';
import { amongWarnings } from './batches/warnings.js';
import { andThen, type CheckResult, type Pending } from './check.js';
import type { Prober } from './prober.js';

export const EMPTY_PROGRAM = 'int main(void) { return 0; }';
const EMPTY_CRATE = 'fn main() {}';
const DECLARATION_ONLY = 'extern int kaon_probe;\nint kaon_probe;';
/** The warnings that are turned off by a bare name, but on only with a limit. */
const NEEDS_LIMIT = /^-Wno-(?:(?:alloc-size|alloca|frame|vla)-larger-than|stack-usage)$/;

/** GCC only warns of an argument that belongs to the other language. Like Meson, this sees only the usual wording. */
function isAccepted({ compiler }: Prober, { success, stderr }: CheckResult): boolean {
  return success && !stderr.includes(compiler.language === 'c' ? 'is valid for C++/ObjC++' : 'is valid for C/ObjC');
}

/** GCC accepts `-Wno-anything` in silence, so the warning is turned on as well. */
function withPositiveForm(arg: string): string[] {
  if (!arg.startsWith('-Wno-') || arg.startsWith('-Wno-attributes=')) return [arg];
  return [`-W${arg.slice('-Wno-'.length)}${NEEDS_LIMIT.test(arg) ? '=1000' : ''}`, arg];
}

/** Whether the compiler takes all of these together. */
export function hasArguments(prober: Prober, args: readonly string[], fresh = false): Pending<boolean> {
  if (prober.compiler.language === 'rust')
    return prober.succeeds('compile', EMPTY_CRATE, { args, fresh, anyLanguage: true });
  driverOf(prober.compiler);
  const own = args.flatMap(withPositiveForm);
  const batch = args.length === 1 ? amongWarnings(args[0] ?? '', own) : undefined;
  const check = prober.start('compile', DECLARATION_ONLY, { args: own, fresh, batch });
  return andThen(check, (result) => isAccepted(prober, result));
}

export function hasLinkArguments(prober: Prober, args: readonly string[]): Pending<boolean> {
  if (prober.compiler.language === 'rust')
    return prober.succeeds('link', EMPTY_CRATE, { linkArgs: ['-Wl,--fatal-warnings', ...args], anyLanguage: true });
  const check = prober.start('link', EMPTY_PROGRAM, { args: ['-Wl,--fatal-warnings', ...args] });
  return andThen(check, (result) => isAccepted(prober, result));
}
