/** The Meson that kaon stands in for. Tools parse this, so it is what `--version` and `meson.version()` say. */
export const MESON_VERSION = '1.12.0';

const CONDITION = /^(>=|<=|!=|==|=|>|<)?([^]*)$/;

function compareParts(a: string, b: string): number {
  const [aNumeric, bNumeric] = [/^\d/.test(a), /^\d/.test(b)];
  if (aNumeric !== bNumeric) return aNumeric ? 1 : -1;
  const [left, right] = aNumeric ? [BigInt(a), BigInt(b)] : [a, b];
  return left === right ? 0 : left < right ? -1 : 1;
}

/** Orders versions by their runs of digits and of letters. A number beats a word, and more parts beat fewer. */
export function compareVersions(a: string, b: string): number {
  const [left = [], right = []] = [a, b].map((version): string[] => version.match(/\d+|[a-zA-Z]+/g) ?? []);
  for (const [index, part] of left.entries()) {
    const other = right[index];
    const order = other === undefined ? 1 : compareParts(part, other);
    if (order !== 0) return order;
  }
  return left.length < right.length ? -1 : 0;
}

/** Whether a version meets a condition such as `>=1.2`. With no operator, it must be equal. */
export function versionMeets(version: string, condition: string): boolean {
  const [, operator = '==', wanted = ''] = CONDITION.exec(condition) ?? [];
  const order = compareVersions(version, wanted);
  if (operator === '!=') return order !== 0;
  return operator.includes(order === 0 ? '=' : order < 0 ? '<' : '>');
}
