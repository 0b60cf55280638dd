// Checks for what headers declare and libraries define.

import { BuildError } from '../../diagnostics/diagnostic.js';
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
  return prober.succeeds('preprocess', code, options);
}

export function isUsableHeader(prober: Prober, header: string, options: PrefixOptions = {}): Pending<boolean> {
  return prober.succeeds('compile', program(options, `#include <${header}>`), options);
}

export function hasHeaderSymbol(
  prober: Prober,
  header: string,
  symbol: string,
  options: PrefixOptions = {},
): Pending<boolean> {
  const compiles = (...lines: string[]): Pending<boolean> =>
    prober.succeeds('compile', program(options, `#include <${header}>`, ...lines), options);
  const mention = compiles('int main(void) {', `#ifndef ${symbol}`, `${symbol};`, '#endif', 'return 0;', '}');
  // A template or a set of overloads is no expression.
  return andThen(
    mention,
    (found) => found || (prober.compiler.language === 'cpp' && compiles(`using ${symbol};`).wait()),
  );
}

export function hasType(prober: Prober, type: string, options: PrefixOptions = {}): Pending<boolean> {
  return prober.succeeds('compile', program(options, `void kaon_probe(void) { (void) sizeof(${type}); }`), options);
}

export function hasMembers(
  prober: Prober,
  type: string,
  members: readonly string[],
  options: PrefixOptions = {},
): Pending<boolean> {
  const uses = members.map((member) => `(void) (kaon_value.${member});`);
  const code = program(options, 'void kaon_probe(void) {', `${type} kaon_value;`, ...uses, '(void) kaon_value;', '}');
  return prober.succeeds('compile', code, options);
}

/** A program that links only if the function is there. With no header to declare it, it is declared by guess. */
function functionProgram(name: string, prefix: string): string {
  // glibc defines some functions that always fail, and lists them in a header that <limits.h> brings.
  const refuseStub = [
    '#include <limits.h>',
    `#if defined __stub_${name} || defined __stub___${name}`,
    '#error the function is a stub',
    '#endif',
  ];
  if (prefix.includes('#include')) {
    const body = `void *kaon_address = (void *) &${name}; return (int) (long long) kaon_address;`;
    return [prefix, ...refuseStub, `int main(void) { ${body} }`].join('\n');
  }
  return [
    `#define ${name} kaon_hidden_${name}`,
    prefix,
    ...refuseStub,
    `#undef ${name}`,
    '#ifdef __cplusplus',
    'extern "C"',
    '#endif',
    `char ${name}(void);`,
    `int main(void) { return ${name}(); }`,
  ].join('\n');
}

/** A program that compiles only if the compiler has the function built in, as it has `alloca`. */
function builtinProgram(name: string, prefix: string): string {
  const builtin = name.startsWith('__builtin_') ? name : `__builtin_${name}`;
  // Where the user's headers neither declare nor define the name, a call would not reach the builtin.
  const mustBeMacro = builtin !== name && prefix.includes('#include');
  return [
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
}

export function hasFunction(prober: Prober, name: string, options: PrefixOptions = {}): Pending<boolean> {
  const property = `has_function_${name}`.replaceAll(' ', '_');
  const stated = prober.site.isCross ? prober.site.properties.get(property) : undefined;
  if (typeof stated === 'boolean') return ready(stated);
  if (stated !== undefined) throw new BuildError(`the cross file's property '${property}' must be true or false`);
  const { prefix = '' } = options;
  return andThen(
    prober.succeeds('link', functionProgram(name, prefix), options),
    (found) => found || prober.succeeds('link', builtinProgram(name, prefix), options).wait(),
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
  return andThen(prober.start('preprocess', code, options), ({ success, stdout, stderr }) => {
    if (!success) throw new BuildError(`cannot look up the macro '${name}'`, { notes: [stderr.trim()] });
    const value = /kaon_define_begin([^]*)kaon_define_end/.exec(stdout)?.[1];
    return value && joinStringLiterals(value.trim());
  });
}

export function hasUnderscorePrefix(prober: Prober): Pending<boolean> {
  return andThen(getDefine(prober, '__USER_LABEL_PREFIX__'), (prefix) => prefix === '_');
}
