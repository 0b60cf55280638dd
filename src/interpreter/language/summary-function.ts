import { BuildError } from '../../diagnostics/diagnostic.js';
import { signature, typedKwargs, type Args } from '../../values/signature.js';
import { bigInt, bool, dictOf, listOf, objectOf, oneOf, str, type TypeOf } from '../../values/types.js';
import { Disabler } from '../../values/value.js';
import type { BuiltinCall } from '../call.js';
import { program, ProgramObject } from '../commands/program.js';
import { dependency, DependencyObject } from '../dependencies/dependency-object.js';
import { featureOption, FeatureOption } from '../project/feature-option.js';
import { Summary } from './summary.js';

const item = oneOf(
  str,
  bigInt,
  bool,
  dependency.since('0.57.0'),
  program.since('0.57.0'),
  featureOption.since('0.58.0'),
  objectOf('disabler', () => Disabler).since('0.64.0'),
);

const SUMMARY = signature({
  doc: 'Adds a key and its value, or each entry of a dictionary, to the table that is printed when setup ends.',
  positional: { key_or_entries: oneOf(str, dictOf(listOf(item))), value: listOf(item).optional() },
  keywords: {
    section: str.default('').doc('The heading that the entries stand under.'),
    bool_yn: bool.default(false).doc('Prints booleans as `YES` and `NO`.'),
    list_sep: str.optional().since('0.54.0').doc('Joins the items of an array with this, instead of one a line.'),
  },
  keepArrays: true,
  since: '0.53.0',
});

function textOf(value: TypeOf<typeof item>, yesOrNo: boolean): string {
  if (typeof value === 'boolean' && yesOrNo) return value ? 'YES' : 'NO';
  if (value instanceof FeatureOption) return value.state;
  if (value instanceof ProgramObject) return value.isFound ? value.path : 'NO';
  if (value instanceof DependencyObject) {
    const { found, version, kind } = value.node;
    if (!found) return 'NO';
    return kind === 'internal' || !version || version === 'unknown' ? 'YES' : `YES ${version}`;
  }
  return value instanceof Disabler ? 'NO' : String(value);
}

export class SummaryFunctions {
  @typedKwargs(SUMMARY)
  summary(call: BuiltinCall, { key_or_entries: first, value, section, bool_yn, list_sep }: Args<typeof SUMMARY>): void {
    if ((typeof first === 'string') !== (value !== undefined)) {
      throw new BuildError('summary() takes either a key and a value, or one dictionary');
    }
    for (const [key, values] of typeof first === 'string' ? new Map([[first, value ?? []]]) : first) {
      const items = values.map((each) => textOf(each, bool_yn));
      call.scope.state.get(Summary).add(section, key, { items, separator: list_sep });
    }
  }
}
