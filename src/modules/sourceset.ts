import {
  bool,
  BuildError,
  BuildObject,
  configurationData,
  ConfigurationData,
  dependency,
  DependencyObject,
  dict,
  didYouMean,
  FileObject,
  isDict,
  isList,
  many,
  Module,
  objectOf,
  oneOf,
  signature,
  sourceValue,
  str,
  typedKwargs,
  type Args,
  type Call,
  type Dict,
  type List,
  type ModuleDefinition,
  type SourceValue,
  type Type,
  type Value,
} from '../interpreter/module-api.js';

type Member = SourceValue | DependencyObject;
type Condition = string | DependencyObject;

interface Rule {
  readonly when: readonly Condition[];
  readonly ifTrue: readonly (Member | SourceSet)[];
  readonly ifFalse: readonly Member[];
}

const member = oneOf(sourceValue, dependency);
const sourceSet: Type<SourceSet> = objectOf('source_set', () => SourceSet);
const when = many(oneOf(str, dependency)).doc('Keys that must all be true, and dependencies that must all be found.');

const SOURCE_SET = signature({ doc: 'Makes an empty source set.', returns: 'source_set' });
const ADD = signature({
  doc: 'Adds sources and dependencies: the positional ones always, or else those of a rule.',
  rest: member,
  keywords: {
    when,
    if_true: many(member).doc('What is taken when the conditions hold. The dependencies in `when` are taken too.'),
    if_false: many(oneOf(sourceValue, dependency.since('1.11.0'))).doc('What is taken otherwise.'),
  },
});
const ADD_ALL = signature({
  doc: 'Adds the rules of other source sets: the positional ones always, or those in `if_true` when the conditions hold.',
  rest: sourceSet,
  keywords: { when, if_true: many(sourceSet) },
});
const ALL_SOURCES = signature({ doc: 'Every source that some configuration could give.', returns: 'array' });
const ALL_DEPENDENCIES = signature({
  doc: 'Every dependency that some configuration could give.',
  returns: 'array[dep]',
  since: '0.52.0',
});
const APPLY = signature({
  doc: 'Picks the sources and dependencies for one configuration. After any query, the set cannot be added to.',
  positional: { configuration: oneOf(configurationData, dict) },
  keywords: {
    strict: bool.default(true).doc('With `false`, a key that the configuration lacks is false, not an error.'),
  },
  returns: 'source_configuration',
});
const SOURCES = signature({ doc: 'The sources, in the order of their rules.', returns: 'array' });
const DEPENDENCIES = signature({ doc: 'The dependencies, in the order of their rules.', returns: 'array[dep]' });

type IsSet = (key: string) => boolean;

function isTrue(value: Value | undefined): boolean {
  if (isList(value)) return value.length > 0;
  return isDict(value) ? value.size > 0 : Boolean(value);
}

/** What `apply()` picked, each once. */
class SourceConfiguration extends BuildObject {
  readonly typeName = 'source_configuration';
  private readonly members = new Map<unknown, Member>();

  take(picked: Member): void {
    // No string holds a NUL, so a file's key is never that of a name.
    this.members.set(picked instanceof FileObject ? `\0${picked.path}` : picked, picked);
  }

  @typedKwargs(SOURCES)
  sources(): List {
    return [...this.members.values()].filter((picked) => !(picked instanceof DependencyObject));
  }

  @typedKwargs(DEPENDENCIES)
  dependencies(): List {
    return [...this.members.values()].filter((picked) => picked instanceof DependencyObject);
  }
}

class SourceSet extends BuildObject {
  readonly typeName = 'source_set';
  private readonly rules: Rule[] = [];
  private frozen = false;

  @typedKwargs(ADD)
  add(call: Call, { rest, when, if_true, if_false }: Args<typeof ADD>): void {
    this.addRule(call, rest, { when, ifTrue: if_true, ifFalse: if_false });
  }

  @typedKwargs(ADD_ALL)
  addAll(call: Call, { rest, when, if_true }: Args<typeof ADD_ALL>): void {
    const sets = [...rest, ...if_true];
    if (sets.includes(this)) throw new BuildError('a source set cannot be added to itself');
    this.addRule(call, rest, { when, ifTrue: if_true, ifFalse: [] });
    for (const set of sets) set.frozen = true;
  }

  @typedKwargs(ALL_SOURCES)
  allSources(): List {
    return this.collect(undefined).sources();
  }

  @typedKwargs(ALL_DEPENDENCIES)
  allDependencies(): List {
    return this.collect(undefined).dependencies();
  }

  @typedKwargs(APPLY)
  apply(_call: Call, { configuration, strict }: Args<typeof APPLY>): SourceConfiguration {
    const values: Dict =
      configuration instanceof ConfigurationData
        ? new Map([...configuration.entries].map(([key, { value }]) => [key, value]))
        : configuration;
    return this.collect((key) => {
      if (!strict || values.has(key)) return isTrue(values.get(key));
      const notes = [...didYouMean(key, values.keys()), "with 'strict: false', a missing key counts as false"];
      throw new BuildError(`the configuration has no key '${key}'`, { argument: 0, notes });
    });
  }

  private addRule({ name }: Call, always: Rule['ifTrue'], rule: Rule): void {
    if (this.frozen)
      throw new BuildError('this source set has been queried or added to another, and can no longer be changed');
    const hasKeywords = rule.when.length + rule.ifTrue.length + rule.ifFalse.length > 0;
    if (hasKeywords && always.length > 0)
      throw new BuildError(`${name}() takes positional or keyword arguments, but not both`);
    this.rules.push(hasKeywords ? rule : { ...rule, ifTrue: always });
  }

  /** Sets may nest to any depth, and many may hold the same one. */
  private collect(isSet: IsSet | undefined): SourceConfiguration {
    const configuration = new SourceConfiguration();
    const seen = new Set<SourceSet>([this]);
    const open = [this.picks(isSet)];
    for (let picks; (picks = open.at(-1));) {
      const { done, value } = picks.next();
      if (done) open.pop();
      else if (!(value instanceof SourceSet)) configuration.take(value);
      else if (!seen.has(value)) {
        seen.add(value);
        open.push(value.picks(isSet));
      }
    }
    return configuration;
  }

  /** With no `isSet`, a key could be either, so both sides of its rule are taken. */
  private *picks(isSet: IsSet | undefined): Generator<Member | SourceSet, void> {
    this.frozen = true;
    for (const { when, ifTrue, ifFalse } of this.rules) {
      const needed = when.filter((condition) => typeof condition !== 'string');
      const keys = when.filter((condition) => typeof condition === 'string');
      const holds = needed.every((each) => each.found()) && keys.every((key) => isSet?.(key) ?? true);
      if (holds) yield* [...needed, ...ifTrue];
      if (!holds || !isSet) yield* ifFalse;
    }
  }
}

class SourceSetModule extends Module {
  readonly typeName = 'sourceset';

  @typedKwargs(SOURCE_SET)
  sourceSet(): SourceSet {
    return new SourceSet();
  }
}

export const SOURCESET_MODULE: ModuleDefinition = {
  doc: 'Picks sources and dependencies by rules, for building many configurations of the same files.',
  since: '0.51.0',
  create: () => new SourceSetModule(),
  objects: { source_set: SourceSet, source_configuration: SourceConfiguration },
};
