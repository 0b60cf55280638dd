import { assertDepth } from '../diagnostics/depth.js';
import { BuildError } from '../diagnostics/diagnostic.js';

/** A platform's configuration: each key with its values, and each bare name with `undefined`. */
export type Cfg = ReadonlyMap<string, readonly (string | undefined)[]>;

type Expression =
  | { readonly kind: 'all' | 'any' | 'not'; readonly operands: readonly Expression[] }
  | { readonly kind: 'test'; readonly key: string; readonly value?: string }
  | { readonly kind: 'constant'; readonly value: boolean };

/** Reads what `rustc --print cfg` prints. */
export function parseCfgOutput(text: string): Cfg {
  const cfg = new Map<string, (string | undefined)[]>();
  for (const [, key = '', value] of text.matchAll(/^([^=\s]+)(?:="(.*)")?\r?$/gm)) {
    cfg.set(key, [...(cfg.get(key) ?? []), value]);
  }
  return cfg;
}

function parseExpression(text: string): Expression {
  const tokens = text.match(/(?:r#)?[A-Za-z_]\w*|"[^"]*"|[^ ]/gu) ?? [];
  let next = 0;
  const expected = (what: string): BuildError => {
    const found = tokens[next] === undefined ? 'the end' : `'${tokens[next]}'`;
    return new BuildError(`'cfg(${text})' is not valid: expected ${what}, but found ${found}`);
  };
  const accept = (token: string): boolean => tokens[next] === token && ++next > 0;
  const take = (pattern: RegExp, what: string): string => {
    const token = tokens[next];
    if (token === undefined || !pattern.test(token)) throw expected(what);
    next++;
    return token;
  };
  const expression = (depth: number): Expression => {
    assertDepth(depth, "the conditions of a 'cfg(…)'");
    const word = take(/^[A-Za-z_]/, 'a name');
    if (word === 'all' || word === 'any' || word === 'not') {
      take(/^\($/, "'('");
      const operands: Expression[] = [];
      if (word === 'not') operands.push(expression(depth + 1));
      else {
        while (tokens[next] !== ')') {
          operands.push(expression(depth + 1));
          if (!accept(',')) break;
        }
      }
      take(/^\)$/, "')'");
      return { kind: word, operands };
    }
    const key = word.replace(/^r#/, '');
    if (accept('=')) return { kind: 'test', key, value: take(/^".*"$/s, 'a string').slice(1, -1) };
    return key === 'true' || key === 'false' ? { kind: 'constant', value: key === 'true' } : { kind: 'test', key };
  };
  const whole = expression(0);
  if (next < tokens.length) throw expected('the end');
  return whole;
}

function holds(expression: Expression, cfg: Cfg): boolean {
  switch (expression.kind) {
    case 'all':
      return expression.operands.every((operand) => holds(operand, cfg));
    case 'any':
      return expression.operands.some((operand) => holds(operand, cfg));
    case 'not':
      return !expression.operands.some((operand) => holds(operand, cfg));
    case 'constant':
      return expression.value;
    case 'test':
      return cfg.get(expression.key)?.includes(expression.value) ?? false;
  }
}

/** Whether the key of a `[target]` table, a triple or a `cfg(…)`, applies to a platform. A malformed key throws. */
export function matchesPlatform(key: string, platform: { readonly triple: string; readonly cfg: Cfg }): boolean {
  if (key.startsWith('cfg(') && key.endsWith(')')) return holds(parseExpression(key.slice(4, -1)), platform.cfg);
  if (/[^\p{L}\p{N}_.-]/u.test(key)) throw new BuildError(`'${key}' is neither a target triple nor a 'cfg(…)'`);
  return key === platform.triple;
}
