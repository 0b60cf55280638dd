import { BuildError, type Span } from '../../diagnostics/diagnostic.js';
import { formatValue } from '../../values/format.js';
import type { BuildObject, Value } from '../../values/value.js';
import { FeatureOption } from '../project/feature-option.js';
import type { Scope } from '../scope.js';
import { VersionWarnings } from '../version-warnings.js';

function refuse(object: BuildObject): never {
  throw new BuildError(`${object.typeName} cannot be printed`, {
    notes: ['only str, int, bool, feature options, and arrays and dictionaries of them have a text'],
  });
}

/** The text of a value for `message()` and format strings. `otherwise` deals with the objects that have none. */
export function printValue(
  value: Value,
  scope: Scope,
  span: Span,
  otherwise: (object: BuildObject) => string = refuse,
): string {
  return formatValue(value, (object) => {
    if (!(object instanceof FeatureOption)) return otherwise(object);
    scope.state.get(VersionWarnings).newFeature('printing a feature option', '1.3.0', span);
    return object.state;
  });
}
