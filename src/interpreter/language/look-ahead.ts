import type * as ast from '../../parser/ast.js';
import type { List } from '../../values/value.js';

/** The calls that can change no file. */
const HARMLESS = {
  call: /^(assert|debug|error|message|warning)$/,
  method:
    /^(has_\w+|check_header|set|set10|set_quoted|contains|endswith|format|replace|split|startswith|strip|to_lower|to_upper|underscorify)$/,
};

function changesNoFile(node: unknown): boolean {
  if (typeof node !== 'object' || node === null) return true;
  const { kind, callee } = node as Partial<ast.FunctionCall | ast.MethodCall>;
  if (kind !== undefined && callee !== undefined && !HARMLESS[kind].test(callee.name)) return false;
  return Object.values(node).every(changesNoFile);
}

/**
 * The innermost loop over an array, from which checks guess what they will be asked next. There are guesses only in a
 * loop that changes no file, and they end with it, so an answer that was found early is the one it would be later.
 */
export class OpenLoop {
  index = 0;
  private isHarmless: boolean | undefined;
  private readonly cleanUps = new Set<() => void>();

  constructor(
    private readonly items: List,
    private readonly body: readonly ast.Statement[],
  ) {}

  /** What this text would be in the next rounds, if it is made from the loop's item. */
  guessNext(text: string, count: number, forget: () => void): string[] {
    const item = this.items[this.index];
    if (typeof item !== 'string' || item === '' || !text.includes(item)) return [];
    if (!(this.isHarmless ??= changesNoFile(this.body))) return [];
    this.cleanUps.add(forget);
    const upcoming = this.items.slice(this.index + 1, this.index + 1 + count);
    return upcoming.flatMap((next) => (typeof next === 'string' ? [text.replace(item, () => next)] : []));
  }

  close(): void {
    for (const cleanUp of this.cleanUps) cleanUp();
  }
}
