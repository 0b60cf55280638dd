// Arguments that turn a warning on. Whether the compiler knows one does not depend on the others, and none can hide
// what the compiler says of another. So a batch about which it says nothing proves them all.

import { blame, failsOnWarnings, YES, type Admission, type BatchKind } from './batch.js';

const WARNING = /^-W(?:no-(?=[^=]*$))?(?!no-|error|fatal|larger-than-)([a-z][a-z\d+-]+(?:=[1-9])?)$/;
/** GCC refuses `-Werror=format-…` unless `-Wformat` is on, which `-Wall` and others see to. */
const WARNING_AS_ERROR = /^-Werror=(?!format|no-)[a-z][a-z\d+-]+$/;

const WARNINGS: BatchKind = {
  name: 'warnings',
  combine: (first, items, shared) => ({ ...first, args: [...shared, ...items] }),
  read({ status, stderr }, items) {
    if (status === 0 && stderr === '') return items.map(() => YES);
    const complaints = stderr.replace(/did you mean .*/g, '');
    const named = new Set(complaints.match(/(?<=-W(?:error=)?)(?!error=)[\w+-]+/g));
    return blame(items, (item) => named.has(item.replace(/^-W(?:error=)?|=\d$/g, '')));
  },
};

/** `own` is what the lone check adds for the argument. `-Wno-x` is known wherever `-Wx` is, and could hide an error. */
export function amongWarnings(argument: string, own: readonly string[]): Admission {
  const name = WARNING.exec(argument)?.[1];
  const item = WARNING_AS_ERROR.test(argument) ? argument : name && `-W${name}`;
  return (args) => {
    const shared = args.slice(0, -own.length);
    // The batch leaves `-Wno-format` out, which alone would clash with an earlier `-Werror=format-security`.
    if (!item || item !== own[0] || failsOnWarnings([...shared, ...own.slice(1)])) return undefined;
    return { kind: WARNINGS, shared, ownsArguments: true, item };
  };
}
