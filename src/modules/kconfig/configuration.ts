import {
  anything,
  BuildError,
  BuildObject,
  ConfigurationData,
  dictFrom,
  didYouMean,
  signature,
  str,
  typedKwargs,
  writeKconfigOutput,
  type Args,
  type Call,
  type Dict,
  type FileObject,
  type KconfigSetting,
  type KconfigValues,
  type List,
  type Value,
} from '../../interpreter/module-api.js';
import { macrosOf, renderHeader } from './c-forms.js';
import { renderConstants, rustArguments, rustVariables } from './rust-forms.js';
import { integer, isEnabled, renderJson, valueOf } from './values.js';

const GET = signature({
  doc: "The value of a symbol: a bool for `bool`, an int for `int` and `hex`, and a string for `string` and `tristate` (`'y'`, `'m'` or `'n'`). The fallback stands in for a symbol that is not defined, or has no value.",
  positional: { name: str, fallback: anything.optional() },
  returns: 'any',
  keepArrays: true,
});
const ENABLED = signature({
  doc: 'Whether a symbol is `y` or `m`, or has a string or a number.',
  positional: { name: str },
  returns: 'bool',
});
const DATA = signature({
  doc: 'The macros of the header as configuration data: `y` is 1, a string has its quotes, and what is off is `false`.',
  returns: 'cfg_data',
});
const writing = { positional: { name: str }, returns: 'file' } as const;
const HEADER = signature({ ...writing, doc: "Writes a C header in the form of Linux's `autoconf.h`." });
const JSON_FILE = signature({ ...writing, doc: 'Writes a JSON object with the values that `get()` gives.' });
const RUST_CONSTANTS = signature({
  ...writing,
  doc: 'Writes a Rust file with a typed constant for each symbol that has a value.',
});
const RUST_ARGS = signature({
  doc: 'For `rust_args:`: a `--cfg` for each enabled symbol, and `--check-cfg` for all of them.',
  returns: 'array[str]',
});
const RUST_ENV = signature({
  doc: 'For `rust_env:`: each value as `env!` reads it, with a `hex` in decimal and as `NAME_HEX_STR`. `KCONFIG_RS` names a file of typed constants for `include!`.',
  returns: 'dict[str]',
});
const ENV = signature({
  doc: '`srctree`, `subprojects`, `KCONFIG_CONFIG`, `CONFIG_` if the prefix is another, and the `env:` of `parse()`, for a command that reads the configuration.',
  returns: 'env',
});

/** What `kconfig.parse()` and `kconfig.load()` give. */
export class KconfigConfiguration extends BuildObject {
  readonly typeName = 'kconfig_config';
  private readonly byName: ReadonlyMap<string, KconfigSetting>;
  private readonly settings: readonly KconfigSetting[];

  constructor(
    private readonly values: KconfigValues,
    /** Where `rust_env()` writes the constants. */
    private readonly constantsPath: string,
  ) {
    super();
    this.byName = new Map(values.settings.map((setting) => [setting.name, setting]));
    this.settings = [...this.byName.values()];
  }

  @typedKwargs(GET)
  get(_call: Call, { name, fallback }: Args<typeof GET>): Value {
    const setting = this.byName.get(name);
    const value = (setting && valueOf(setting)) ?? fallback;
    if (value !== undefined) return value;
    if (!setting)
      throw new BuildError(`the configuration has no symbol '${name}'`, { argument: 0, notes: this.hints(name) });
    const notes = [
      'its dependencies are not met, or it has no default',
      'give get() a fallback, or ask enabled() first',
    ];
    throw new BuildError(`${name} has no value in this configuration`, { argument: 0, notes });
  }

  @typedKwargs(ENABLED)
  enabled(call: Call, { name }: Args<typeof ENABLED>): boolean {
    const setting = this.byName.get(name);
    if (setting) return isEnabled(setting);
    const { title, prefix } = this.values;
    if (title !== undefined || !name.startsWith(prefix)) {
      call.warn(`the configuration has no symbol '${name}', so it is not enabled`, {
        argument: 0,
        notes: this.hints(name),
      });
    }
    return false;
  }

  @typedKwargs(DATA)
  data(): ConfigurationData {
    // A tristate's NAME_MODULE must not hide a symbol that has that very name.
    const macros = this.settings.flatMap((setting) =>
      macrosOf(setting).filter(([name, value]) => value !== false || name === setting.name || !this.byName.has(name)),
    );
    return new ConfigurationData(
      macros.map(([name, value]) => [name, { value: typeof value === 'bigint' ? integer(value) : value }]),
    );
  }

  @typedKwargs(HEADER)
  header(call: Call, { name }: Args<typeof HEADER>): FileObject {
    return writeKconfigOutput(call, name, renderHeader(this.settings, this.values.title));
  }

  @typedKwargs(JSON_FILE)
  json(call: Call, { name }: Args<typeof JSON_FILE>): FileObject {
    return writeKconfigOutput(call, name, renderJson(this.settings));
  }

  @typedKwargs(RUST_CONSTANTS)
  rustConstants(call: Call, { name }: Args<typeof RUST_CONSTANTS>): FileObject {
    return writeKconfigOutput(call, name, renderConstants(this.settings));
  }

  @typedKwargs(RUST_ARGS)
  rustArgs(): List {
    return rustArguments(this.settings);
  }

  @typedKwargs(RUST_ENV)
  rustEnv({ project }: Call): Dict {
    project.writeFile(this.constantsPath, renderConstants(this.settings));
    return new Map([...rustVariables(this.settings), ['KCONFIG_RS', this.constantsPath]]);
  }

  @typedKwargs(ENV)
  env({ project }: Call): Value | undefined {
    return project.invoke('environment', [dictFrom(this.values.env)]);
  }

  private hints(name: string): string[] {
    const { prefix } = this.values;
    if (this.byName.has(prefix + name)) return [`names carry the prefix: '${prefix}${name}'`];
    const bare = [...this.byName.keys()].map((known) => known.slice(prefix.length));
    return didYouMean(name.startsWith(prefix) ? name.slice(prefix.length) : name, bare).map((hint) =>
      hint.replace("'", `'${prefix}`),
    );
  }
}
