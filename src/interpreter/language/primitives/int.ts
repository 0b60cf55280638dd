import { calculate } from '../../../values/integers.js';
import { assertStringLength } from '../../../values/limits.js';
import { signature, typedKwargs, type Args } from '../../../values/signature.js';
import { choice, int } from '../../../values/types.js';
import { type Integer } from '../../../values/value.js';
import type { BuiltinCall } from '../../call.js';
import { DataMethods } from './data-methods.js';

const BASES = { dec: [10, ''], hex: [16, '0x'], oct: [8, '0o'], bin: [2, '0b'] } as const;

const IS_EVEN = signature({ doc: 'Whether the number is even.', returns: 'bool' });
const IS_ODD = signature({ doc: 'Whether the number is odd.', returns: 'bool' });
const TO_STRING = signature({
  name: 'to_string',
  doc: 'The number as text.',
  keywords: {
    fill: int.default(0).since('1.3.0').doc('The least length, sign and prefix included. Zeros make it up.'),
    format: choice('dec', 'hex', 'oct', 'bin')
      .default('dec')
      .since('1.12.0')
      .doc('The base. All but `dec` have a prefix.'),
  },
  returns: 'str',
});

export class IntMethods extends DataMethods<Integer> {
  readonly typeName = 'int';

  @typedKwargs(IS_EVEN)
  isEven(): boolean {
    return calculate('%', this.subject, 2) === 0;
  }

  @typedKwargs(IS_ODD)
  isOdd(): boolean {
    return !this.isEven();
  }

  @typedKwargs(TO_STRING)
  toText(_call: BuiltinCall, { fill, format }: Args<typeof TO_STRING>): string {
    assertStringLength(fill);
    const [radix, prefix] = BASES[format];
    const lead = this.subject < 0 ? `-${prefix}` : prefix;
    const size = this.subject < 0 ? -this.subject : this.subject;
    return lead + size.toString(radix).padStart(fill - lead.length, '0');
  }
}
