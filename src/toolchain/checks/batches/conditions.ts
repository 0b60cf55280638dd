// Questions that an `#if` answers. A condition changes nothing, so one process can weigh any number of them.

import { isSelfContained, NO, YES, type Admission, type BatchKind, type Finding } from './batch.js';

/** `needs` is what the compiler must have for the conditions to be read at all. */
function conditions(name: string, needs: string, whenTrue: Finding, whenFalse: Finding): BatchKind {
  return {
    name,
    combine(first, items, [prefix]) {
      const tests = items.map((item, index) => `#if ${item}\nkaon_true_${index}\n#else\nkaon_false_${index}\n#endif`);
      return { ...first, mode: 'preprocess', code: [prefix, `#if ${needs}`, ...tests, '#endif'].join('\n') };
    },
    read({ status, stdout }, items) {
      const markers = new Set(status === 0 ? stdout.match(/\bkaon_(?:true|false)_\d+\b/g) : []);
      return items.map((_, index) => {
        const isTrue = markers.has(`kaon_true_${index}`);
        if (isTrue === markers.has(`kaon_false_${index}`)) return 'alone';
        return isTrue ? whenTrue : whenFalse;
      });
    },
  };
}

const HEADERS = conditions('headers', 'defined __has_include', YES, NO);
/** To expand a macro can change another, so a macro that is defined is looked at alone. */
const MACROS = conditions('macros', '1', 'alone', YES);
const BUILTINS = conditions('builtins', 'defined __has_builtin', 'alone', NO);

function admit(kind: BatchKind, prefix: string, isPlain: boolean, item: string): Admission {
  // A macro that only one member mentions is unused without it.
  const mindsUnusedMacros = (args: readonly string[]): boolean =>
    args.some((arg) => /unused-macros|everything/.test(arg));
  return (args) =>
    isPlain && isSelfContained(prefix) && !mindsUnusedMacros(args) ? { kind, shared: [prefix], item } : undefined;
}

export function amongHeaders(prefix: string, header: string): Admission {
  return admit(HEADERS, prefix, /^[\w./+-]+$/.test(header), `__has_include("${header}")`);
}

export function amongMacros(prefix: string, name: string): Admission {
  return admit(MACROS, prefix, /^[A-Za-z_]\w*$/.test(name), `defined ${name}`);
}

/** Rules out the builtins that the compiler lacks. `macro` is a name that has to be defined as well. */
export function amongBuiltins(prefix: string, builtin: string, macro: string | undefined): Admission {
  const condition = `${macro === undefined ? '' : `defined ${macro} && `}__has_builtin(${builtin})`;
  // GCC learns a processor's builtins from a header's `#pragma GCC target`, which it skips when it only preprocesses.
  const readsHeader = (args: readonly string[]): boolean =>
    /include|import/.test(prefix) || args.some((arg) => /^--?(?:include|imacros)/.test(arg));
  const admission = admit(BUILTINS, prefix, /^\w+$/.test(builtin), condition);
  return (args) => (macro === undefined && readsHeader(args) ? undefined : admission(args));
}
