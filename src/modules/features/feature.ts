import {
  BuildObject,
  choice,
  dictOf,
  file,
  int,
  listOf,
  objectOf,
  oneOf,
  signature,
  str,
  typedKwargs,
  type Args,
  type ArgsOf,
  type Call,
  type FileObject,
  type Type,
  type Value,
} from '../../interpreter/module-api.js';
import { entries, entryToDict, toEntry, type Entry } from './entries.js';
import { byInterest, namesOf } from './implication.js';

export type TestCode = string | FileObject;

export const feature: Type<Feature> = objectOf('cpu_feature', () => Feature);

/** `files()` gives an array, so one of a single file will do. */
const oneFile = listOf(file)
  .check((files) => (files.length === 1 ? undefined : `takes one file, not ${files.length}`))
  .map(([only]) => only ?? '');
const testCode: Type<TestCode> = oneOf(str, file, oneFile);

export const FEATURE_KEYWORDS = {
  implies: listOf(feature).optional().doc('The features that this one builds on. Features may imply each other.'),
  group: listOf(str).optional().doc('More names for `defines`, of what comes with this feature.'),
  args: entries
    .optional()
    .doc(
      'Compiler arguments. In a dictionary, `val` replaces the earlier arguments whose start fits the pattern `match`, ' +
        'and is followed by what the pattern `mfilter` finds in them, joined by `mjoin`.',
    ),
  detect: entries
    .optional()
    .doc('The names to test at run time, written like `args`. The default is `group`, or else the name.'),
  test_code: testCode.optional().doc('A program that must compile and link for the feature to be supported.'),
  extra_tests: dictOf(testCode)
    .optional()
    .doc('Programs by name. A name goes to `defines` if its program links, and to `undefines` if not.'),
  disable: str.optional().doc('Why the feature must not be used. An empty string enables it.'),
};

export type FeatureSettings = Partial<ArgsOf<typeof FEATURE_KEYWORDS>>;

const UPDATE = signature({
  doc: 'Replaces the given properties, and gives the feature itself.',
  returns: 'cpu_feature',
  keywords: { name: str.optional(), interest: int.optional(), ...FEATURE_KEYWORDS },
});

const GET = signature({
  doc: 'One property of the feature. `implies` gives names; `args` and `detect` give dictionaries.',
  returns: 'any',
  positional: {
    key: choice('name', 'interest', 'implies', 'group', 'args', 'detect', 'test_code', 'extra_tests', 'disable'),
  },
});

/** Something that a CPU may have. Build files can change it at any time, so nothing derived from it is kept. */
export class Feature extends BuildObject {
  readonly typeName = 'cpu_feature';
  implies: readonly Feature[] = [];
  group: readonly string[] = [];
  args: readonly Entry[] = [];
  detect: readonly Entry[] = [];
  testCode: TestCode = '';
  extraTests: ReadonlyMap<string, TestCode> = new Map();
  disable = '';

  constructor(
    public name: string,
    public interest: number,
    /** Its place in the order of creation. */
    readonly serial: number,
    settings: FeatureSettings,
    readonly fromCatalog = false,
  ) {
    super();
    this.apply(settings);
    if (this.detect.length === 0) this.detect = (this.group.length > 0 ? this.group : [name]).map(toEntry);
  }

  private apply(settings: FeatureSettings): void {
    this.implies = settings.implies ?? this.implies;
    this.group = settings.group ?? this.group;
    this.args = settings.args ?? this.args;
    this.detect = settings.detect ?? this.detect;
    this.testCode = settings.test_code ?? this.testCode;
    this.extraTests = settings.extra_tests ?? this.extraTests;
    this.disable = settings.disable ?? this.disable;
  }

  @typedKwargs(UPDATE)
  update(_call: Call, settings: Args<typeof UPDATE>): this {
    this.name = settings.name ?? this.name;
    this.interest = settings.interest ?? this.interest;
    this.apply(settings);
    return this;
  }

  @typedKwargs(GET)
  get(_call: Call, { key }: Args<typeof GET>): Value {
    switch (key) {
      case 'implies':
        return namesOf(byInterest(new Set(this.implies)));
      case 'args':
      case 'detect':
        return this[key].map(entryToDict);
      case 'test_code':
        return this.testCode;
      case 'extra_tests':
        return this.extraTests;
      default:
        return this[key];
    }
  }
}

/** Makes the features of one configure run, and numbers them. */
export class FeatureFactory {
  readonly created: Feature[] = [];

  create(name: string, interest: number, settings: FeatureSettings, fromCatalog = false): Feature {
    const created = new Feature(name, interest, this.created.length, settings, fromCatalog);
    this.created.push(created);
    return created;
  }
}
