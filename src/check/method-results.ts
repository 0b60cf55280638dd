// The methods whose results depend on their receivers and arguments.

import { BuildError } from '../diagnostics/diagnostic.js';
import { receiverFor } from '../interpreter/language/primitives/receiver.js';
import { lowestAllowed } from '../interpreter/version-warnings.js';
import { bindArguments } from '../values/bind.js';
import type { Method } from '../values/signature.js';
import type { VersionNotices } from '../values/types.js';
import { flatten, typeNameOf, type Value } from '../values/value.js';
import type { CheckedCall } from './arguments.js';
import { filled, itemsAt, valuesAt } from './operators.js';
import {
  ANY,
  arrayShape,
  HOLE,
  knownForm,
  knownValue,
  knownValues,
  shapeOf,
  stringShape,
  textsOf,
  union,
} from './shape.js';
import type { DictForm, Form, Shape } from './shape.js';

/** `meson.version().version_compare(…)`, which tells what each branch may use. */
function comparisonOfVersion(conditions: readonly Value[]): Shape {
  const texts = flatten(conditions).map(String);
  const [only, other] = texts;
  const whenFalse = other === undefined ? /^\s*<=?\s*(\d.*)$/.exec(only ?? '')?.[1] : undefined;
  return [{ kind: 'bool', guard: { whenTrue: lowestAllowed(texts.join()), whenFalse } }];
}

function dictResult(form: DictForm, name: string, [key = ANY, fallback]: readonly Shape[]): Shape | undefined {
  if (name === 'keys') return arrayShape([...form.entries.keys()].sort().map(stringShape), form.exact);
  if (name === 'values') return arrayShape([...form.entries.values()], false);
  const values = textsOf(key).flatMap((text) => valuesAt(form, text));
  const isSurelyThere = form.exact && values.length > 0 && knownValue(key) !== undefined;
  if (name === 'has_key') return isSurelyThere || values.length === 0 ? shapeOf(isSurelyThere) : undefined;
  return union(fallback && !isSurelyThere ? [...values, fallback] : values);
}

/** Runs a method of a string, number, truth or array, which touches nothing but its values. */
function run(method: Method, receiver: Value, positional: Value[], notices: VersionNotices): Shape | undefined {
  const call = { name: `${typeNameOf(receiver)}.${method.name}`, positional, keywords: new Map(), ...notices };
  try {
    const result = method.body.call(
      receiverFor(receiver),
      call as never,
      bindArguments(method.signature, call) as never,
    );
    return result === undefined ? undefined : shapeOf(result);
  } catch (error) {
    if (error instanceof BuildError) return undefined;
    throw error;
  }
}

/** Gives `undefined` when no more is known than the signature declares. */
export function resultOfMethod(
  form: Form,
  method: Method,
  call: CheckedCall,
  notices: VersionNotices,
): Shape | undefined {
  const { name } = method;
  const shapes = call.positional.map(({ shape }) => shape);
  if (form.kind === 'object') {
    const isVersion = form.type.name === 'meson' && name === 'version';
    return isVersion ? [{ kind: 'str', text: HOLE, isMesonVersion: true }] : undefined;
  }
  if (form.kind === 'dict') return dictResult(form, name, shapes);
  if (form.kind === 'array' && name === 'length') return form.exact ? shapeOf(form.items.length) : undefined;
  if (form.kind === 'array' && name === 'get') {
    const [index = ANY, fallback] = shapes;
    const items = itemsAt(form, index);
    const isSurelyThere = form.exact && items.length > 0 && knownValue(index) !== undefined;
    return union(fallback && !isSurelyThere ? [...items, fallback] : items);
  }
  if (form.kind === 'str' && name === 'format')
    return filled(form.text, /@(\d+)@/, (index) => shapes[Number(index)] ?? ANY);

  const positional = knownValues(shapes);
  if (!positional || call.keywords.size > 0 || call.hasMoreKeywords) return undefined;
  if (form.kind === 'str' && form.isMesonVersion && name === 'version_compare') return comparisonOfVersion(positional);
  const receiver = knownForm(form);
  return receiver === undefined ? undefined : run(method, receiver, positional, notices);
}
