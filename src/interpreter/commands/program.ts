import { BuildError } from '../../diagnostics/diagnostic.js';
import type { CommandWord } from '../../graph/inputs.js';
import type { Host } from '../../host/host.js';
import { joinWords } from '../../host/shell-words.js';
import { signature, typedKwargs } from '../../values/signature.js';
import { objectOf, type Type } from '../../values/types.js';
import { BuildObject } from '../../values/value.js';
import type { BuiltinCall } from '../call.js';
import type { TargetObject } from '../files/target-object.js';

const FOUND = signature({ doc: 'Whether the program was found.', returns: 'bool' });
const FULL_PATH = signature({
  doc: 'The path of the program or script. Where the object itself can be passed, prefer that: it brings its interpreter and its dependencies.',
  returns: 'str',
  since: '0.55.0',
});
const PATH = signature({
  doc: 'The same as `full_path()`.',
  returns: 'str',
  deprecated: { since: '0.55.0', advice: 'use full_path()' },
});
const VERSION = signature({
  doc: "The first version number that the program prints for `--version`, or `'unknown'`.",
  returns: 'str',
  since: '0.62.0',
});
const CMD_ARRAY = signature({
  doc: "The words that run the program, with a script's interpreter.",
  returns: 'array[str]',
  since: '1.10.0',
});

export interface ProgramDetails {
  /** The file that is the program. The default is the command's last word. */
  readonly path?: string;
  /** The version, when the program need not be asked for it. */
  readonly version?: string;
  readonly versionArgument?: string;
  /** The target of this build that makes it. */
  readonly target?: TargetObject;
}

/** What `find_program()` gives. */
export class ProgramObject extends BuildObject {
  readonly typeName: string = 'program';
  readonly path: string;
  readonly target: TargetObject | undefined;
  private knownVersion: string | undefined;

  constructor(
    readonly name: string,
    /** Empty when it was not found. */
    readonly command: readonly string[],
    private readonly details: ProgramDetails = {},
  ) {
    super();
    this.path = details.path ?? command.at(-1) ?? '';
    this.target = details.target;
    this.knownVersion = details.version;
  }

  get isFound(): boolean {
    return this.command.length > 0;
  }

  /** Its words in a command of the graph. */
  get words(): readonly CommandWord[] {
    this.assertFound();
    return this.target?.outputs ?? this.command;
  }

  assertFound(): void {
    if (this.isFound) return;
    throw new BuildError(`the program '${this.name}' was not found, so it cannot be used`, {
      notes: ['check found() first, or make find_program() require it'],
    });
  }

  /** Runs the program to ask, the first time. */
  detectVersion(host: Host): string {
    this.assertFound();
    if (this.knownVersion !== undefined) return this.knownVersion;
    const argv = [...this.command, this.details.versionArgument ?? '--version'];
    const { status, stdout, stderr, startError } = host.start({ argv }).wait();
    if (status !== 0) {
      throw new BuildError(`cannot learn the version of '${this.name}': ${joinWords(argv)} failed`, {
        notes: [startError ?? `its exit status was ${status}`],
      });
    }
    const text = stdout.trim() || stderr;
    this.knownVersion = (/\d+(?:\.\d+)+/.exec(text) ?? /\d[\d.]+/.exec(text))?.[0];
    if (this.knownVersion !== undefined) return this.knownVersion;
    throw new BuildError(`cannot learn the version of '${this.name}': ${joinWords(argv)} printed no version number`, {
      notes: ['if it takes another argument for that, name it with version_argument'],
    });
  }

  @typedKwargs(FOUND)
  found(): boolean {
    return this.isFound;
  }

  @typedKwargs(FULL_PATH)
  fullPath(): string {
    this.assertFound();
    return this.path;
  }

  @typedKwargs({ ...PATH, name: 'path' })
  deprecatedPath(): string {
    return this.fullPath();
  }

  @typedKwargs(VERSION)
  version(call: BuiltinCall): string {
    if (this.target) call.usesNewFeature('version() of a program that this build makes', '1.9.0');
    this.assertFound();
    try {
      return this.detectVersion(call.build.host);
    } catch (error) {
      if (error instanceof BuildError) return 'unknown';
      throw error;
    }
  }

  @typedKwargs(CMD_ARRAY)
  cmdArray(): readonly string[] {
    this.assertFound();
    return this.command;
  }
}

export const program: Type<ProgramObject> = objectOf('program', () => ProgramObject);
