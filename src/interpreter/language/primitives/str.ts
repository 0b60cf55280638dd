import { relative } from 'node:path';
import { BuildError } from '../../../diagnostics/diagnostic.js';
import { sliceText, splitAtSpaces, splitLines, stripText } from '../../../values/code-points.js';
import { fillTemplate, parseTemplate, type Template } from '../../../values/format.js';
import { parseInteger } from '../../../values/integers.js';
import { joinTexts, MAX_ITEMS } from '../../../values/limits.js';
import { signature, typedKwargs, type Args } from '../../../values/signature.js';
import { anything, bigInt, str } from '../../../values/types.js';
import { type Integer, type List, type Value } from '../../../values/value.js';
import { versionMeets } from '../../../values/version.js';
import type { BuiltinCall } from '../../call.js';
import { FileObject } from '../../files/file.js';
import { VersionWarnings } from '../../version-warnings.js';
import { printValue } from '../printing.js';
import { DataMethods } from './data-methods.js';

/** Splitting may stop here: it is past the limit, even without an empty piece at each end. */
const TOO_MANY_PIECES = MAX_ITEMS + 3;
const POSITION = /^\d+$/;
/** One code point. The `u` flag would say the same, at several times the cost. */
const NOT_IN_A_NAME = /[\ud800-\udbff][\udc00-\udfff]|\W/g;
const position = bigInt.map(Number).optional();
const FRAGMENT_TEST = { positional: { fragment: str }, returns: 'bool' } as const;

const CONTAINS = signature({ ...FRAGMENT_TEST, doc: 'Whether the fragment is anywhere in the string.' });
const STARTSWITH = signature({ ...FRAGMENT_TEST, doc: 'Whether the string starts with the fragment.' });
const ENDSWITH = signature({ ...FRAGMENT_TEST, doc: 'Whether the string ends with the fragment.' });
const FORMAT = signature({
  doc: 'Replaces `@0@`, `@1@` and so on with the text of the arguments.',
  rest: anything,
  keepArrays: true,
  returns: 'str',
});
const JOIN = signature({ doc: 'The arguments, with this string between each two.', rest: str, returns: 'str' });
const REPLACE = signature({
  doc: 'Replaces each occurrence of one text with another.',
  positional: { old: str, replacement: str },
  returns: 'str',
  since: '0.58.0',
});
const SPLIT = signature({
  doc: 'The pieces between the separators. With no separator it splits at runs of white space, and gives no empty pieces.',
  positional: { separator: str.check((text) => (text === '' ? 'must not be empty' : undefined)).optional() },
  returns: 'array[str]',
});
const SPLITLINES = signature({ doc: 'The lines, without their ends.', returns: 'array[str]', since: '1.2.0' });
const STRIP = signature({
  doc: 'Takes white space, or else any of the given characters, off both ends.',
  positional: { characters: str.optional().since('0.43.0') },
  returns: 'str',
});
const SUBSTRING = signature({
  doc: 'The characters from `start` up to, but without, `end`. Negative positions count from the end.',
  positional: { start: position, end: position },
  returns: 'str',
  since: '0.56.0',
});
const TO_INT = signature({
  doc: 'The number that the string spells: decimal, or with the prefix `0x`, `0o` or `0b`.',
  returns: 'int',
});
const TO_LOWER = signature({ doc: 'The string in lower case.', returns: 'str' });
const TO_UPPER = signature({ doc: 'The string in upper case.', returns: 'str' });
const UNDERSCORIFY = signature({ doc: 'Replaces all but ASCII letters and digits with `_`.', returns: 'str' });
const VERSION_COMPARE = signature({
  doc: "Whether the string, as a version, meets each of the conditions, such as `'>=1.2'`.",
  rest: str,
  minRest: 1,
  returns: 'bool',
});

/** Unlike `message()`, `format()` takes any object. Projects rely on a file giving its path from the root. */
function formatArgument(call: BuiltinCall, value: Value): string {
  const { scope, build, span } = call;
  return printValue(value, scope, span, (object) => {
    const advice = 'pass a string, such as the result of full_path() or name()';
    scope.state.get(VersionWarnings).broken(`formatting ${object.typeName}`, advice, span);
    if (!(object instanceof FileObject)) return `<${object.typeName}>`;
    return relative(object.built ? build.buildDir : build.sourceDir, object.path);
  });
}

export class StrMethods extends DataMethods<string> {
  readonly typeName = 'str';
  private template: Template | undefined = undefined;

  @typedKwargs(CONTAINS)
  contains(_call: BuiltinCall, { fragment }: Args<typeof CONTAINS>): boolean {
    return this.subject.includes(fragment);
  }

  @typedKwargs(STARTSWITH)
  startswith(_call: BuiltinCall, { fragment }: Args<typeof STARTSWITH>): boolean {
    return this.subject.startsWith(fragment);
  }

  @typedKwargs(ENDSWITH)
  endswith(_call: BuiltinCall, { fragment }: Args<typeof ENDSWITH>): boolean {
    return this.subject.endsWith(fragment);
  }

  @typedKwargs(FORMAT)
  format(call: BuiltinCall, { rest }: Args<typeof FORMAT>): string {
    const texts = rest.map((value) => (typeof value === 'object' ? formatArgument(call, value) : `${value}`));
    if (this.template?.text !== this.subject) this.template = parseTemplate(this.subject, POSITION);
    return fillTemplate(this.template, (index) => {
      const text = texts[+index];
      if (text !== undefined) return text;
      throw new BuildError(`str.format() has no argument for @${index}@`, { notes: ['the first argument is @0@'] });
    });
  }

  @typedKwargs(JOIN)
  join(_call: BuiltinCall, { rest }: Args<typeof JOIN>): string {
    return joinTexts(rest, this.subject);
  }

  @typedKwargs(REPLACE)
  replace(_call: BuiltinCall, { old, replacement }: Args<typeof REPLACE>): string {
    return joinTexts(old === '' ? ['', ...this.subject, ''] : this.subject.split(old), replacement);
  }

  @typedKwargs(SPLIT)
  split(_call: BuiltinCall, { separator }: Args<typeof SPLIT>): List {
    return separator === undefined
      ? splitAtSpaces(this.subject, TOO_MANY_PIECES)
      : this.subject.split(separator, TOO_MANY_PIECES);
  }

  @typedKwargs(SPLITLINES)
  splitlines(): List {
    return splitLines(this.subject, TOO_MANY_PIECES);
  }

  @typedKwargs(STRIP)
  strip(_call: BuiltinCall, { characters }: Args<typeof STRIP>): string {
    return stripText(this.subject, characters);
  }

  @typedKwargs(SUBSTRING)
  substring(_call: BuiltinCall, { start, end }: Args<typeof SUBSTRING>): string {
    return sliceText(this.subject, start, end);
  }

  @typedKwargs(TO_INT)
  toInt(): Integer {
    const value = parseInteger(stripText(this.subject));
    if (value === undefined) throw new BuildError(`'${this.subject}' is not an integer`);
    return value;
  }

  @typedKwargs(TO_LOWER)
  toLower(): string {
    return this.subject.toLowerCase();
  }

  @typedKwargs(TO_UPPER)
  toUpper(): string {
    return this.subject.toUpperCase();
  }

  @typedKwargs(UNDERSCORIFY)
  underscorify(): string {
    return this.subject.replace(NOT_IN_A_NAME, '_');
  }

  @typedKwargs(VERSION_COMPARE)
  versionCompare(call: BuiltinCall, { rest }: Args<typeof VERSION_COMPARE>): boolean {
    if (rest.length > 1) call.usesNewFeature('version_compare() with several conditions', '1.8.0');
    return rest.every((condition) => versionMeets(this.subject, condition));
  }
}
