import type { Expression } from '../../parser/ast.js';
import { flatten, type List } from '../../values/value.js';

/** Notices `meson.version().version_compare(…)` in the condition of an `if`, whose block may then use newer features. */
export class VersionGuard {
  /** The variables that hold `meson.version()`. */
  private readonly aliases = new Set<string>();
  /** What Meson's version was compared with since this was last emptied. */
  conditions = '';

  /** Gives what must be called each time that this assignment is made. */
  watchAssignment(name: string, value: Expression): () => void {
    const { aliases } = this;
    const mayBeVersion = value.kind === 'identifier' || this.isMesonVersion(value);
    return () => {
      if (mayBeVersion && this.isMesonVersion(value)) aliases.add(name);
      else if (aliases.size > 0) aliases.delete(name);
    };
  }

  noteComparison(receiver: Expression, conditions: List): void {
    if (this.isMesonVersion(receiver)) this.conditions = flatten(conditions).join(', ');
  }

  private isMesonVersion(node: Expression): boolean {
    if (node.kind === 'identifier') return this.aliases.has(node.name);
    if (node.kind !== 'method' || node.callee.name !== 'version') return false;
    return node.receiver.kind === 'identifier' && node.receiver.name === 'meson';
  }
}
