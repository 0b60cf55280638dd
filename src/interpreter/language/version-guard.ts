import type { Expression } from '../../parser/ast.js';
import { flatten, type List } from '../../values/value.js';

export function isMesonVersionCall(node: Expression): boolean {
  if (node.kind !== 'method' || node.callee.name !== 'version') return false;
  return node.receiver.kind === 'identifier' && node.receiver.name === 'meson';
}

/** Notices `meson.version().version_compare(…)` in the condition of an `if`, whose block may then use newer features. */
export class VersionGuard {
  /** The variables that hold `meson.version()`. */
  private readonly aliases = new Set<string>();
  /** Without any, only the assignment of `meson.version()` itself needs noting. */
  hasAliases = false;
  /** What Meson's version was compared with since this was last emptied. */
  conditions = '';

  noteAssignment(name: string, value: Expression): void {
    if (this.isMesonVersion(value)) this.aliases.add(name);
    else this.aliases.delete(name);
    this.hasAliases = this.aliases.size > 0;
  }

  noteComparison(receiver: Expression, conditions: List): void {
    if (this.isMesonVersion(receiver)) this.conditions = flatten(conditions).join(', ');
  }

  private isMesonVersion(node: Expression): boolean {
    return node.kind === 'identifier' ? this.aliases.has(node.name) : isMesonVersionCall(node);
  }
}
