import { BuildError } from '../../diagnostics/diagnostic.js';
import type { InstallMode } from '../../graph/install.js';
import { bool, int, listOf, oneOf, str, type Reading, type Type } from '../../values/types.js';

const SYMBOLIC = /^[r-][w-][xsS-][r-][w-][xsS-][r-][w-][xtT-]$/;
const SPECIAL_BITS = [0o4000, 0o2000, 0o1000];

/** Reads permissions as `ls -l` writes them. */
function parsePermissions(text: string): number {
  if (!SYMBOLIC.test(text)) {
    throw new BuildError(`'${text}' is not a file mode`, {
      value: text,
      notes: ["write nine letters as ls -l does, such as 'rwxr-xr-x'"],
    });
  }
  let bits = 0;
  for (const [index, letter] of [...text].entries()) {
    if ('rwxst'.includes(letter)) bits |= 0o400 >> index;
    if ('sStT'.includes(letter)) bits |= SPECIAL_BITS[Math.floor(index / 3)] ?? 0;
  }
  return bits;
}

function toMode(parts: readonly (string | number | boolean)[], { label }: Reading): InstallMode {
  if (parts.length > 3) throw new BuildError(`${label} takes at most three items: permissions, owner and group`);
  const [permissions, owner, group] = parts.map((part) => {
    if (part === true) throw new BuildError(`${label} takes false for a default, but never true`);
    return part === false ? undefined : part;
  });
  if (typeof permissions === 'number') {
    throw new BuildError(`${label} must start with permissions such as 'rw-r--r--', or false, not with a number`);
  }
  return { permissions: permissions === undefined ? undefined : parsePermissions(permissions), owner, group };
}

/** The `install_mode` keyword. It is optional already. */
export const installMode: Type<InstallMode | undefined> = listOf(oneOf(str, int, bool))
  .map(toMode)
  .optional()
  .doc("Permissions such as `'rw-r--r--'`, then the owner and the group, by name or number. `false` keeps a default.");
