import { BuildError, type Span } from '../../diagnostics/diagnostic.js';
import type * as ast from '../../parser/ast.js';
import { withinLimits } from '../../values/extent.js';
import { DefaultArgument, isDict, typeNameOf, type Dict, type Value } from '../../values/value.js';
import { located, type Code, type Compiler } from './code.js';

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

export function compileDict(compiler: Compiler, { entries, span }: ast.DictLiteral): Code {
  const { warnings } = compiler;
  const members = entries.map(({ key, value }) => ({
    key: compiler.value(key),
    value: compiler.value(value),
    isComputed: key.kind !== 'string',
    keySpan: key.span,
  }));
  return () => {
    warnings.newFeature('a dictionary', '0.47.0', span);
    const dict = new Map<string, Value>();
    let hasKwargs = false;
    for (const { key, value, isComputed, keySpan } of members) {
      if (isComputed) warnings.newFeature('a key that is not a literal', '0.53.0', keySpan);
      const name = key();
      if (typeof name !== 'string')
        throw new BuildError(`a key must be str, not ${typeNameOf(name)}`, { span: keySpan });
      if (dict.size > 0 && dict.has(name)) throw new BuildError(`the key '${name}' is given twice`, { span: keySpan });
      dict.set(name, value());
      hasKwargs ||= name === 'kwargs';
    }
    try {
      // Meson treats the entries of a dictionary as keyword arguments, and so expands `kwargs` there too.
      return withinLimits(hasKwargs ? expandKwargs(dict, span) : dict);
    } catch (error) {
      throw located(error, span);
    }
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
