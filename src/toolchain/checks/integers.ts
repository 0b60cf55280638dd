// Checks whose answer is a number. A constant is read from the compiler's assembly output, so nothing has to be linked
// or run, and a cross build costs no more than a native one.

import { BuildError } from '../../diagnostics/diagnostic.js';
import { amongSizes, valueMarker } from './batches/statements.js';
import { andThen, type Pending } from './check.js';
import type { PrefixOptions, Prober } from './prober.js';

function preamble({ site }: Prober, { prefix = '' }: PrefixOptions, declarations: string): string {
  const includes = ['#include <stddef.h>', ...(site.isCross ? [] : ['#include <stdio.h>'])];
  // The oldest standards have no `long long`, which is not the fault of the user's expression.
  return [prefix, ...includes, '#pragma GCC diagnostic ignored "-Wlong-long"', declarations].join('\n');
}

function printedValue(prober: Prober, head: string, expression: string, options: PrefixOptions): bigint | undefined {
  const code = `${head}\nint main(void) { printf("%lld\\n", (long long) (${expression})); return 0; }`;
  const { program } = prober.start('run', code, options).wait();
  if (!program) return undefined;
  if (program.status === 0 && /^-?\d+\n$/.test(program.stdout)) return BigInt(program.stdout);
  throw new BuildError(`the program that computes '${expression}' failed with status ${program.status}`, {
    notes: program.stderr === '' ? [] : [program.stderr.trim()],
  });
}

/** Gives `undefined` when the expression does not compile. In a native build, it need not be a constant. */
function evaluate(
  prober: Prober,
  expression: string,
  options: PrefixOptions,
  { declarations = '', sized }: { readonly declarations?: string; readonly sized?: string } = {},
): Pending<bigint | undefined> {
  const head = preamble(prober, options, declarations);
  const frame = { head: `${head}\nint main(void) {`, tail: 'return 0;\n}' };
  const check = prober.start('assemble', [frame.head, valueMarker('kaon_value', expression), frame.tail].join('\n'), {
    ...options,
    args: [...(options.args ?? []), '-fno-lto'],
    batch: sized === undefined ? undefined : amongSizes(frame, sized),
  });
  return andThen(check, ({ success, stdout }) => {
    const digits = success ? /kaon_value [$#]?(-?\d+) /.exec(stdout)?.[1] : undefined;
    if (digits !== undefined) return BigInt(digits);
    return prober.site.isCross ? undefined : printedValue(prober, head, expression, options);
  });
}

export function computeInt(
  prober: Prober,
  expression: string,
  options: PrefixOptions = {},
): Pending<bigint | undefined> {
  return evaluate(prober, expression, options);
}

export function sizeOf(prober: Prober, type: string, options: PrefixOptions = {}): Pending<bigint | undefined> {
  return evaluate(prober, `sizeof(${type})`, options, { sized: type });
}

/** The alignment that the type has as a member of a structure. */
export function alignmentOf(prober: Prober, type: string, options: PrefixOptions = {}): Pending<bigint | undefined> {
  const declarations = `struct kaon_padded { char kaon_first; ${type} kaon_second; };`;
  return evaluate(prober, 'offsetof(struct kaon_padded, kaon_second)', options, { declarations });
}
