import { BuildError } from '../../diagnostics/diagnostic.js';
import type { EnvironmentChange } from '../../graph/inputs.js';
import { signature, typedKwargs, type Args } from '../../values/signature.js';
import { choice, dictOf, listOf, objectOf, oneOf, str, type Type } from '../../values/types.js';
import { BuildObject } from '../../values/value.js';
import type { BuiltinCall } from '../call.js';

export type ChangeMethod = 'set' | 'append' | 'prepend';

const separator = str.default(':').doc('What goes between the values. The default is `:`.');
const changing = { positional: { variable: str }, rest: str, minRest: 1, keywords: { separator } } as const;

const SET = signature({ ...changing, doc: 'Sets a variable to the values, joined by the separator.' });
const APPEND = signature({ ...changing, doc: 'Adds the values after what the variable holds when the command runs.' });
const PREPEND = signature({
  ...changing,
  doc: 'Adds the values before what the variable holds when the command runs.',
});
const UNSET = signature({ doc: 'Removes a variable, if it is there.', positional: { variable: str }, since: '1.4.0' });

/** Changes to the environment of a command. */
export class EnvironmentObject extends BuildObject {
  readonly typeName = 'env';

  /** Whatever was given the object holds this very array, since in Meson it sees later changes too. */
  constructor(readonly changes: EnvironmentChange[] = []) {
    super();
  }

  /** Assignment copies the object. */
  copy(): EnvironmentObject {
    return new EnvironmentObject([...this.changes]);
  }

  @typedKwargs(SET)
  set(_call: BuiltinCall, args: Args<typeof SET>): void {
    this.change('set', args);
  }

  @typedKwargs(APPEND)
  append(call: BuiltinCall, args: Args<typeof APPEND>): void {
    this.noticeRepeat(call, args.variable);
    this.change('append', args);
  }

  @typedKwargs(PREPEND)
  prepend(call: BuiltinCall, args: Args<typeof PREPEND>): void {
    this.noticeRepeat(call, args.variable);
    this.change('prepend', args);
  }

  @typedKwargs(UNSET)
  unset(_call: BuiltinCall, { variable }: Args<typeof UNSET>): void {
    if (this.changes.some(({ name, method }) => name === variable && method !== 'unset')) {
      throw new BuildError(`cannot unset '${variable}', because this environment sets it`, { argument: 0 });
    }
    this.changes.push({ method: 'unset', name: variable });
  }

  private change(method: ChangeMethod, { variable, rest, separator }: Args<typeof SET>): void {
    if (this.changes.some((change) => change.name === variable && change.method === 'unset')) {
      throw new BuildError(`cannot ${method} '${variable}', because this environment unsets it`, { argument: 0 });
    }
    this.changes.push({ method, name: variable, values: rest, separator });
  }

  private noticeRepeat(call: BuiltinCall, variable: string): void {
    if (this.changes.some(({ name }) => name === variable)) {
      call.usesNewFeature('changing one environment variable twice', '0.58.0', 0);
    }
  }
}

export type Assignments = ReadonlyMap<string, readonly string[]>;

function parseAssignments(texts: readonly string[]): Assignments {
  return new Map(
    texts.map((text) => {
      const equals = text.indexOf('=');
      if (equals < 0) throw new BuildError(`'${text}' must have the form NAME=value`, { value: text });
      return [text.slice(0, equals), [text.slice(equals + 1)]];
    }),
  );
}

/** Variables written out: `'A=1'`, an array of those, or a dictionary. */
export const assignments: Type<Assignments> = oneOf(listOf(str).map(parseAssignments), dictOf(listOf(str)));

export function toChanges(variables: Assignments, method: ChangeMethod = 'set', separator = ':'): EnvironmentChange[] {
  return [...variables].map(([name, values]) => ({ method, name, values, separator }));
}

export const environmentObject: Type<EnvironmentObject> = objectOf('env', () => EnvironmentObject);

/** The `env:` keyword. Keep the array that it gives, not a copy: an `env` object may still change. */
export const environmentValue: Type<readonly EnvironmentChange[]> = oneOf(
  environmentObject.map(({ changes }) => changes),
  assignments.map((variables) => toChanges(variables)),
);

/** The keywords that say how written-out variables apply, as `environment()` and `meson.add_devenv()` take them. */
export const ASSIGNMENT_KEYWORDS = {
  method: choice('set', 'append', 'prepend')
    .default('set')
    .since('0.62.0')
    .doc('Whether the values replace what the variables hold, or go after or before it.'),
  separator: separator.since('0.62.0'),
} as const;

const ENVIRONMENT = signature({
  doc: 'Makes a set of changes to environment variables, for the `env:` keyword of tests and commands.',
  returns: 'env',
  positional: { variables: assignments.optional().since('0.52.0') },
  keywords: ASSIGNMENT_KEYWORDS,
  keepArrays: true,
});

export class EnvironmentFunctions {
  @typedKwargs(ENVIRONMENT)
  environment(_call: BuiltinCall, { variables, method, separator }: Args<typeof ENVIRONMENT>): EnvironmentObject {
    return new EnvironmentObject(variables && toChanges(variables, method, separator));
  }
}
