import { BuildError } from '../../../diagnostics/diagnostic.js';
import { signature, typedKwargs, type Args } from '../../../values/signature.js';
import { str } from '../../../values/types.js';
import type { BuiltinCall } from '../../call.js';
import { DataMethods } from './data-methods.js';

const TO_INT = signature({ doc: '1 for `true` and 0 for `false`.', returns: 'int' });
const TO_STRING = signature({
  name: 'to_string',
  doc: "`'true'` or `'false'`, or else the one of the two given texts that stands for it.",
  positional: { true_text: str.optional(), false_text: str.optional() },
  returns: 'str',
});

export class BoolMethods extends DataMethods<boolean> {
  readonly typeName = 'bool';

  @typedKwargs(TO_INT)
  toInt(): number {
    return Number(this.subject);
  }

  @typedKwargs(TO_STRING)
  toText(_call: BuiltinCall, { true_text, false_text }: Args<typeof TO_STRING>): string {
    if (true_text !== undefined && false_text === undefined) {
      throw new BuildError('bool.to_string() takes a text for both true and false, or for neither');
    }
    // In Meson an empty text counts as none.
    return (this.subject ? true_text : false_text) || String(this.subject);
  }
}
