import { BuildError, type Span } from '../../diagnostics/diagnostic.js';
import type * as ast from '../../parser/ast.js';
import { withinLimits } from '../../values/extent.js';
import { DefaultArgument, isDict, typeNameOf, type Dict, type Value } from '../../values/value.js';
import type { Code, Compiler } from './code.js';
import type { Slot } from './variables.js';

const NO_KEYWORDS: Dict = new Map();

function noKeywords(): Dict {
  return NO_KEYWORDS;
}

function expandKwargs(values: Map<string, Value>, span: Span): Dict {
  const kwargs = values.get('kwargs');
  values.delete('kwargs');
  if (kwargs === undefined || kwargs instanceof DefaultArgument) return values;
  if (!isDict(kwargs)) throw new BuildError(`'kwargs' must be dict, not ${typeNameOf(kwargs)}`, { span });
  for (const [name, value] of kwargs) {
    if (values.has(name)) throw new BuildError(`'${name}' is given both directly and in 'kwargs'`, { span });
    values.set(name, value);
  }
  return values;
}

interface Entry {
  readonly key: Code<string>;
  readonly keySpan: Span;
  readonly value: Code;
}

function compileEntry(compiler: Compiler, { key, value }: ast.Entry): Entry {
  const { span } = key;
  const code = compiler.value(key);
  const noteUse = compiler.warnings.watchFeature('a key that is not a literal', '0.53.0', span);
  const computedKey = (): string => {
    noteUse();
    const name = code();
    if (typeof name !== 'string') throw new BuildError(`a key must be str, not ${typeNameOf(name)}`, { span });
    return name;
  };
  return {
    key: key.kind === 'string' ? (code as Code<string>) : computedKey,
    keySpan: span,
    value: compiler.value(value),
  };
}

/** Meson treats the entries of a dictionary as keyword arguments, and so expands `kwargs` there too. */
function finishDict(dict: Map<string, Value>, span: Span): Dict {
  return withinLimits(dict.has('kwargs') ? expandKwargs(dict, span) : dict, span);
}

function watchDict({ warnings }: Compiler, span: Span): () => void {
  return warnings.watchFeature('a dictionary', '0.47.0', span);
}

export function compileDict(compiler: Compiler, node: ast.DictLiteral): Code {
  const noteUse = watchDict(compiler, node.span);
  const entries = node.entries.map((entry) => compileEntry(compiler, entry));
  return () => {
    noteUse();
    const dict = new Map<string, Value>();
    for (const { key, keySpan, value } of entries) {
      const name = key();
      if (dict.has(name)) throw new BuildError(`the key '${name}' is given twice`, { span: keySpan });
      dict.set(name, value());
    }
    return finishDict(dict, node.span);
  };
}

/**
 * The right side of `table += {key: value}`, which is how the language sets a key. Where it can, the code does that
 * itself, with no dictionary in between, and gives `undefined`.
 */
export function compileDictAddition(compiler: Compiler, node: ast.DictLiteral, target: Slot): Code<Value | undefined> {
  const [entry, another] = node.entries;
  if (!entry || another) return compileDict(compiler, node);
  const noteUse = watchDict(compiler, node.span);
  const { key, value } = compileEntry(compiler, entry);
  return () => {
    noteUse();
    const name = key();
    const member = value();
    if (name !== 'kwargs' && target.growth()?.set(name, member)) return undefined;
    return finishDict(new Map([[name, member]]), node.span);
  };
}

export function compileKeywords(compiler: Compiler, { keywords }: ast.Arguments): Code<Dict> {
  if (keywords.length === 0) return noKeywords;
  const members = keywords.map(({ key, value }) => ({ name: key.name, value: compiler.value(value) }));
  const kwargs = keywords.findLast(({ key }) => key.name === 'kwargs')?.key.span;
  return () => {
    const values = new Map<string, Value>();
    for (const { name, value } of members) values.set(name, value());
    return kwargs ? expandKwargs(values, kwargs) : values;
  };
}
