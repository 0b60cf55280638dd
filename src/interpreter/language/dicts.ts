import { BuildError, type Span } from '../../diagnostics/diagnostic.js';
import type * as ast from '../../parser/ast.js';
import { Extent } from '../../values/extent.js';
import { DefaultArgument, isDict, typeNameOf, type Dict, type Value } from '../../values/value.js';
import type { Code, Compiler } from './code.js';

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
  readonly key: Code;
  readonly keySpan: Span;
  readonly noteKey: (() => void) | undefined;
  readonly value: Code;
}

export function compileDict(compiler: Compiler, node: ast.DictLiteral): Code {
  const { warnings } = compiler;
  const { span } = node;
  const noteUse = warnings.watchFeature('a dictionary', '0.47.0', span);
  const entries: readonly Entry[] = node.entries.map(({ key, value }) => ({
    key: compiler.value(key),
    keySpan: key.span,
    noteKey:
      key.kind === 'string' ? undefined : warnings.watchFeature('a key that is not a literal', '0.53.0', key.span),
    value: compiler.value(value),
  }));
  return () => {
    noteUse();
    const dict = new Map<string, Value>();
    const extent = new Extent();
    let hasKwargs = false;
    for (let index = 0; index < entries.length; index++) {
      const { key, keySpan, noteKey, value } = entries[index] as Entry;
      noteKey?.();
      const name = key();
      if (typeof name !== 'string')
        throw new BuildError(`a key must be str, not ${typeNameOf(name)}`, { span: keySpan });
      if (index > 0 && dict.has(name)) throw new BuildError(`the key '${name}' is given twice`, { span: keySpan });
      const member = value();
      dict.set(name, member);
      extent.add(member, name);
      hasKwargs ||= name === 'kwargs';
    }
    extent.check(span);
    // Meson treats the entries of a dictionary as keyword arguments, and so expands `kwargs` there too.
    return hasKwargs ? expandKwargs(dict, span) : dict;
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
