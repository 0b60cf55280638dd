import { BuildError } from '../diagnostics/diagnostic.js';
import type { Target } from '../graph/graph.js';
import { ByteWriter } from '../host/byte-writer.js';
import type { Action, Plan } from '../planner/action.js';
import { LONGEST_LINE, scriptCommands, scriptPath } from './long-command.js';
import { DEPFILE, INPUT, isSamePattern, OUTPUT, patternOf, type Pattern } from './ninja-pattern.js';
import { ShellWriter, withoutNul } from './shell.js';

export const NINJA_FILE = 'build.ninja';

/** A shorter run of words is not worth a variable. */
const SHORTEST_SHARED_RUN = 40;
const ALWAYS = 'PHONY';

const PREAMBLE = `# Written by kaon from the meson.build files. Edits here are lost at the next setup.

ninja_required_version = 1.10
pipe = |

rule compile
 command = $cmd
 description = $desc

rule link
 command = $cmd
 description = $desc

rule run
 command = $cmd
 description = $desc

rule regenerate
 command = $cmd
 description = $desc
 generator = 1

build ${ALWAYS}: phony
`;

function escapeValue(text: string): string {
  return withoutNul(text).includes('$') ? text.replaceAll('$', '$$$$') : text;
}

function escapePath(path: string): string {
  if (!/[$ :|\n\r\0]/.test(path)) return path;
  if (/[\n\r\0]/.test(path))
    throw new BuildError(`Ninja cannot build a file whose name has a line break or a NUL: ${JSON.stringify(path)}`);
  return path.replace(/[$ :]/g, '$$$&').replaceAll('|', '${pipe}');
}

function pathList(prefix: string, paths: readonly string[] | undefined): string {
  if (!paths?.length) return '';
  let text = prefix;
  for (const path of paths) text += ` ${escapePath(path)}`;
  return text;
}

function oneLine(text: string): string {
  return /[$\n\r\0]/.test(text) ? escapeValue(text.replace(/[\n\r]/g, ' ')) : text;
}

export class NinjaWriter {
  private readonly file = new ByteWriter();
  private variableCount = 0;
  private ruleCount = 0;
  /** The last rule that was written for each way to compile. */
  private readonly rules = new Map<Action['compile'], { readonly pattern: Pattern; readonly name: string }>();
  private readonly shell = new ShellWriter(escapeValue, (text) => {
    if (text.length < SHORTEST_SHARED_RUN) return text;
    const name = `words${this.variableCount++}`;
    this.file.write(`\n${name} = ${text}\n`);
    return `$${name}`;
  });

  constructor() {
    for (const variable of [INPUT, OUTPUT, DEPFILE]) this.shell.keepVerbatim(variable);
    this.file.write(PREAMBLE);
  }

  /** `owner` is the target that an error points at. */
  add(actions: readonly Action[], owner?: Target): void {
    try {
      for (const action of actions) this.file.write(`\n${this.edge(action)}`);
    } catch (error) {
      throw owner && error instanceof BuildError ? error.locate(owner.span) : error;
    }
    this.rules.clear();
  }

  finish({ actions, groups, defaultGroup }: Plan): Uint8Array {
    this.add(actions);
    for (const { name, members } of groups)
      this.file.write(`\nbuild ${escapePath(name)}: phony${pathList('', members)}`);
    this.file.write(`\n\ndefault ${escapePath(defaultGroup)}\n`);
    return this.file.finish();
  }

  private edge(action: Action): string {
    const implicit = action.alwaysRun ? [...(action.implicitInputs ?? []), ALWAYS] : action.implicitInputs;
    const ownRule = action.compile && this.compileRule(action);
    let text = `${pathList('build', action.outputs)}: ${ownRule ?? action.role ?? 'run'}${pathList('', action.inputs)}`;
    text += `${pathList(' |', implicit)}${pathList(' ||', action.orderOnlyInputs)}\n`;
    if (ownRule === undefined) {
      text += `${this.commandBindings(action)} desc = ${oneLine(action.description)}\n`;
      if (action.depfile !== undefined) text += ` depfile = ${escapePath(action.depfile)}\n deps = gcc\n`;
    }
    if (action.mayKeepOutputs) text += ' restat = 1\n';
    if (action.console) text += ' pool = console\n';
    return text;
  }

  /** The name of a rule that has all of this compile but its files. Ninja reads an edge without variables fastest. */
  private compileRule(action: Action): string | undefined {
    const pattern = patternOf(action);
    if (!pattern) return undefined;
    const last = this.rules.get(action.compile);
    if (last && isSamePattern(last.pattern, pattern)) return last.name;
    const { argv, verb } = pattern;
    const line = this.shell.line([{ argv }]);
    // The other half is room for the names of the files.
    if (Math.max(line.length, this.shell.lengthOf(argv)) > LONGEST_LINE / 2) return undefined;
    const name = `compile${this.ruleCount++}`;
    const bindings = ` description = ${oneLine(verb)}$out\n depfile = $out.d\n deps = gcc\n`;
    this.file.write(`\nrule ${name}\n command = ${line}\n${bindings}`);
    this.rules.set(action.compile, { pattern, name });
    return name;
  }

  /** A very long command becomes a script, which Ninja writes as it would a response file. */
  private commandBindings(action: Action): string {
    const line = this.shell.line(action.commands);
    const length = action.commands.reduce((sum, { argv }) => sum + this.shell.lengthOf(argv), 0);
    if (length < LONGEST_LINE && line.length < LONGEST_LINE) return ` cmd = ${line}\n`;
    const path = scriptPath(action);
    const [command, script] = [
      this.shell.line([{ argv: ['sh', '--', path] }]),
      this.shell.line(scriptCommands(action)),
    ];
    return ` cmd = ${command}\n rspfile = ${escapePath(path)}\n rspfile_content = ${script}\n`;
  }
}
