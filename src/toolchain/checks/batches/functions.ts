// Functions that are looked for in the C library. A shared library offers each of its symbols whatever else is asked
// of it. An archive does not, since one member can bring in what another needs; so no other library may be on the line.

import type { Machine } from '../../../graph/toolchain.js';
import {
  blame,
  blameErrors,
  failsOnWarnings,
  isSelfContained,
  memberLines,
  NO,
  YES,
  type Admission,
  type BatchKind,
} from './batch.js';

const NO_OTHER_LIBRARY =
  /^-(?:[DUIOgmf].*|W[^lap].*|isystem.+|std=.*|pthread|pipe|pedantic|l(?:m|c|dl|rt|pthread)|Wl,(?:-z,(?:relro|now|noexecstack)|-O\d|--(?:no-)?as-needed|--(?:start|end)-group))$/;
/** These bring libraries or programs of their own. */
const LINKS_MORE = /^-f(?:sanitize|profile|openmp|plugin)/;
const UNDEFINED_SYMBOL = /(?:undefined reference to [`']|undefined symbol: )(\w+)(?:'|$)/gm;

/** glibc defines some functions that always fail, and lists them in a header that <limits.h> brings. */
export function refuseStub(name: string): string {
  return `#if defined __stub_${name} || defined __stub___${name}\n#error the function is a stub\n#endif`;
}

/** Declares a function by guess, for a program with no header that does. */
export function declareByGuess(name: string): string {
  return `#undef ${name}\n#ifdef __cplusplus\nextern "C"\n#endif\nchar ${name}(void);`;
}

/** Keeps the headers from declaring a function that is then declared by guess. */
export function hideDeclaration(name: string): string {
  return `#define ${name} kaon_hidden_${name}`;
}

export function useAddress(name: string): string {
  return `void *kaon_address = (void *) &${name}; return (int) (long long) kaon_address;`;
}

/** Each use has a case of its own, or the compiler would drop all that follows a function that never returns. */
function mainOf(uses: readonly string[]): string[] {
  const cases = uses.map((use, index) => memberLines(index, `case ${index}: { ${use} }`));
  return [
    'int main(void) {',
    'volatile int kaon_case = 0;',
    'switch (kaon_case) {',
    ...cases,
    'default: return 0;',
    '}',
    '}',
  ];
}

function undefinedSymbols(stderr: string): Set<string | undefined> {
  return new Set([...stderr.matchAll(UNDEFINED_SYMBOL)].map((match) => match[1]));
}

const DECLARED: BatchKind = {
  name: 'declared functions',
  combine(first, names, [prefix]) {
    const stubs = names.map((name, index) => memberLines(index, refuseStub(name)));
    return { ...first, code: [prefix, '#include <limits.h>', ...stubs, ...mainOf(names.map(useAddress))].join('\n') };
  },
  read(result, names) {
    if (result.status === 0) return names.map(() => YES);
    const missing = undefinedSymbols(result.stderr);
    // A header can give a function another symbol, so a missing one only points at a suspect.
    return missing.size > 0 ? blame(names, (name) => missing.has(name)) : blameErrors(result, names);
  },
};

const UNDECLARED: BatchKind = {
  name: 'undeclared functions',
  combine(first, names, [prefix]) {
    const head = [...names.map(hideDeclaration), prefix, '#include <limits.h>'];
    const declarations = names.map((name, index) => memberLines(index, `${refuseStub(name)}\n${declareByGuess(name)}`));
    const main = mainOf(names.map((name) => `return ${name}();`));
    return { ...first, code: [...head, ...declarations, ...main].join('\n') };
  },
  read(result, names) {
    if (result.status === 0) return names.map(() => YES);
    const missing = undefinedSymbols(result.stderr);
    if (!names.some((name) => missing.has(name))) return blameErrors(result, names);
    // Alone, the same call would look for the same symbol in the same libraries.
    return names.map((name) => (missing.has(name) ? NO : 'again'));
  },
};

export function amongFunctions(machine: Machine, prefix: string, name: string, isDeclared: boolean): Admission {
  // Hiding a name changes what follows, unless that is only switches such as `_GNU_SOURCE` and the name is no macro's.
  const hidesNothing = /^(?:\s*#\s*define +_[A-Z]\w*(?: +\d+L?)?)*\s*$/.test(prefix) && /^_?[a-z]\w*$/.test(name);
  const isPlain = isDeclared ? /^\w+$/.test(name) && isSelfContained(prefix) : hidesNothing;
  const linksOnlyLibc = (args: readonly string[]): boolean =>
    machine.system === 'linux' && args.every((arg) => NO_OTHER_LIBRARY.test(arg) && !LINKS_MORE.test(arg));
  return (args) =>
    isPlain && linksOnlyLibc(args) && !failsOnWarnings(args)
      ? { kind: isDeclared ? DECLARED : UNDECLARED, shared: [prefix], item: name }
      : undefined;
}
