// Checks for what headers declare and libraries define.

import { BuildError } from '../../diagnostics/diagnostic.js';
import { amongBuiltins, amongHeaders, amongMacros } from './batches/conditions.js';
import { amongFunctions, declareByGuess, hideDeclaration, refuseStub, useAddress } from './batches/functions.js';
import { amongStatements, type Frame } from './batches/statements.js';
import { andThen, ready, type Pending } from './check.js';
import type { PrefixOptions, Prober } from './prober.js';

function program({ prefix = '' }: PrefixOptions, ...lines: string[]): string {
  return [prefix, ...lines].join('\n');
}

/** Whether the header exists. It need not compile. */
export function hasHeader(prober: Prober, header: string, options: PrefixOptions = {}): Pending<boolean> {
  const code = program(
    options,
    '#ifndef __has_include',
    `#include <${header}>`,
    `#elif !__has_include("${header}")`,
    '#error the header is missing',
    '#endif',
  );
  return prober.succeeds('preprocess', code, { ...options, batch: amongHeaders(options.prefix ?? '', header) });
}

export function isUsableHeader(prober: Prober, header: string, options: PrefixOptions = {}): Pending<boolean> {
  return prober.succeeds('compile', program(options, `#include <${header}>`), options);
}

/** Whether a statement compiles. `names` are the user's words in it. */
function compilesIn(
  prober: Prober,
  frame: Frame,
  statement: string,
  names: readonly string[],
  options: PrefixOptions,
): Pending<boolean> {
  const batch = amongStatements(frame, statement, names);
  return prober.succeeds('compile', [frame.head, statement, frame.tail].join('\n'), { ...options, batch });
}

export function hasHeaderSymbol(
  prober: Prober,
  header: string,
  symbol: string,
  options: PrefixOptions = {},
): Pending<boolean> {
  const included = program(options, `#include <${header}>`);
  const frame = { head: `${included}\nint main(void) {`, tail: 'return 0;\n}' };
  const mention = compilesIn(prober, frame, `#ifndef ${symbol}\n${symbol};\n#endif`, [symbol], options);
  // A template or a set of overloads is no expression.
  const isUsable = (): boolean => prober.succeeds('compile', `${included}\nusing ${symbol};`, options).wait();
  return andThen(mention, (found) => found || (prober.compiler.language === 'cpp' && isUsable()));
}

function probeFunction(options: PrefixOptions): Frame {
  return { head: program(options, 'void kaon_probe(void) {'), tail: '}' };
}

export function hasType(prober: Prober, type: string, options: PrefixOptions = {}): Pending<boolean> {
  return compilesIn(prober, probeFunction(options), `(void) sizeof(${type});`, [type], options);
}

export function hasMembers(
  prober: Prober,
  type: string,
  members: readonly string[],
  options: PrefixOptions = {},
): Pending<boolean> {
  const uses = members.map((member) => `(void) (kaon_value.${member});`);
  const statement = [`${type} kaon_value;`, ...uses, '(void) kaon_value;'].join('\n');
  return compilesIn(prober, probeFunction(options), statement, [type, ...members], options);
}

/** A program that links only if the function is there. With no header to declare it, it is declared by guess. */
function functionProgram(name: string, prefix: string, isDeclared: boolean): string {
  const headers = [prefix, '#include <limits.h>', refuseStub(name)];
  const lines = isDeclared
    ? [...headers, `int main(void) { ${useAddress(name)} }`]
    : [hideDeclaration(name), ...headers, declareByGuess(name), `int main(void) { return ${name}(); }`];
  return lines.join('\n');
}

/** Whether the compiler has the function built in, as it has `alloca`. */
function hasBuiltin(prober: Prober, name: string, options: PrefixOptions): Pending<boolean> {
  const { prefix = '' } = options;
  const builtin = name.startsWith('__builtin_') ? name : `__builtin_${name}`;
  // Where the user's headers neither declare nor define the name, a call would not reach the builtin.
  const mustBeMacro = builtin !== name && prefix.includes('#include');
  const code = [
    prefix,
    ...(mustBeMacro ? [`#ifndef ${name}`, '#error the headers do not have the function', '#endif'] : []),
    'int main(void) {',
    '#ifdef __has_builtin',
    `#if !__has_builtin(${builtin})`,
    '#error the function is no builtin',
    '#endif',
    `#elif !defined ${name}`,
    `${builtin};`,
    '#endif',
    'return 0;',
    '}',
  ].join('\n');
  const batch = amongBuiltins(prefix, builtin, mustBeMacro ? name : undefined);
  return prober.succeeds('link', code, { ...options, batch });
}

export function hasFunction(prober: Prober, name: string, options: PrefixOptions = {}): Pending<boolean> {
  const property = `has_function_${name}`.replaceAll(' ', '_');
  const stated = prober.site.isCross ? prober.site.properties.get(property) : undefined;
  if (typeof stated === 'boolean') return ready(stated);
  if (stated !== undefined) throw new BuildError(`the cross file's property '${property}' must be true or false`);
  const { prefix = '' } = options;
  const isDeclared = prefix.includes('#include');
  const batch = amongFunctions(prober.site.machine, prefix, name, isDeclared);
  return andThen(
    prober.succeeds('link', functionProgram(name, prefix, isDeclared), { ...options, batch }),
    (found) => found || hasBuiltin(prober, name, options).wait(),
  );
}

const STRING_RUN = /"(?:[^"\\]|\\.)*"(?:\s+"(?:[^"\\]|\\.)*")*/g;

/** Turns `"a" "b"` into `"ab"`, as the compiler would. */
function joinStringLiterals(text: string): string {
  return text.replace(STRING_RUN, (run) => `"${run.replace(/"((?:[^"\\]|\\.)*)"\s*/g, '$1')}"`);
}

/** What a macro expands to, or `undefined` when it is not defined. */
export function getDefine(prober: Prober, name: string, options: PrefixOptions = {}): Pending<string | undefined> {
  const code = program(options, `#ifdef ${name}`, `kaon_define_begin ${name} kaon_define_end`, '#endif');
  const batch = amongMacros(options.prefix ?? '', name);
  return andThen(prober.start('preprocess', code, { ...options, batch }), ({ success, stdout, stderr }) => {
    if (!success) throw new BuildError(`cannot look up the macro '${name}'`, { notes: [stderr.trim()] });
    const value = /kaon_define_begin([^]*)kaon_define_end/.exec(stdout)?.[1];
    return value && joinStringLiterals(value.trim());
  });
}

export function hasUnderscorePrefix(prober: Prober): Pending<boolean> {
  return andThen(getDefine(prober, '__USER_LABEL_PREFIX__'), (prefix) => prefix === '_');
}
