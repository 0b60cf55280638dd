import { basename, dirname, join, relative, resolve } from 'node:path';
import { pointSpan } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/suggest.js';
import { assertMesonVersion } from '../interpreter/project/evaluate-project.js';
import type { Program } from '../parser/ast.js';
import { MESON_VERSION } from '../values/version.js';
import { flattened, type CheckedCall } from './arguments.js';
import type { ProjectCheck } from './project-check.js';
import { HOLE, textsOf } from './shape.js';
import { startsProject } from './source-tree.js';
import { Statements } from './statements.js';

/** A project whose `meson_version` cannot be read is held to the newest. */
const UNKNOWN_VERSION = `>=${MESON_VERSION}`;

/** Reads a project's top build file, and follows `subdir()` from there. */
export class Folders {
  private readonly statements: Statements;
  /** The real paths of the folders whose files are being read. */
  private readonly open = new Set<string>();
  private readonly entered = new Set<string>();
  /** The folders that a computed name may mean. */
  private readonly guessed = new Set<string>();
  private isGuessing = false;
  private current: string;

  constructor(
    private readonly check: ProjectCheck,
    private readonly sourceDir: string,
  ) {
    this.current = sourceDir;
    this.statements = new Statements(check, (call) => this.subdir(call));
  }

  readProject(): void {
    const { tree, variables } = this.check;
    const program = tree.load(join(this.sourceDir, 'meson.build'));
    if (!program) return;
    this.start(program);
    this.enter(this.sourceDir);
    // It is not known where these are entered, if at all, and so not which variables they have.
    for (const folder of this.guessed) {
      if (this.entered.has(folder)) continue;
      variables.undo(0);
      variables.open();
      this.enter(folder);
    }
  }

  private start(program: Program): void {
    const { findings, options, variables, tree } = this.check;
    const [first] = program.statements;
    if (first?.kind === 'call' && startsProject(program)) {
      const condition = first.keywords.findLast(({ key }) => key.name === 'meson_version')?.value;
      if (condition?.kind === 'string') {
        findings.target(condition.value);
        findings.catching(() => condition.value && assertMesonVersion(condition.value), condition.span);
      } else if (condition) findings.target(UNKNOWN_VERSION);
    } else if (first ? first.kind === 'invalid' : !program.complete) findings.target(UNKNOWN_VERSION);
    else {
      const notes = ['if this file is read by subdir(), check the folder above it'];
      findings.error(
        "a project's top meson.build must begin with a call of project()",
        first?.span ?? pointSpan(program.span.file, 1),
        notes,
      );
      findings.target(UNKNOWN_VERSION);
      variables.open();
      options.open();
    }
    options.readFile(tree, this.sourceDir);
  }

  private enter(folder: string): void {
    const { tree, variables, isThorough } = this.check;
    const real = tree.host.realPath(folder);
    const isSpared = this.open.has(real) || (!isThorough && (this.isGuessing || this.entered.has(folder)));
    if (!this.isGuessing) this.entered.add(folder);
    const program = isSpared ? undefined : tree.load(join(folder, 'meson.build'));
    if (!program) return variables.open();
    const outer = this.current;
    this.current = folder;
    this.open.add(real);
    this.statements.file(program);
    this.open.delete(real);
    this.current = outer;
  }

  /** Learns which variables a folder would define. */
  private guess(folder: string): void {
    const outer = this.isGuessing;
    this.guessed.add(folder);
    this.isGuessing = true;
    this.check.findings.muting(() => this.statements.maybe(() => this.enter(folder)));
    this.isGuessing = outer;
  }

  private subdir({ positional: [argument], keywords }: CheckedCall): void {
    const { tree, variables, findings } = this.check;
    const names = textsOf(flattened(argument?.shape ?? [])[0] ?? []);
    const [name, other] = names;
    const only =
      name !== undefined && other === undefined && !name.includes(HOLE) ? resolve(this.current, name) : undefined;
    if (only === undefined || !argument?.isCertain) {
      const folders = names.flatMap((pattern) => tree.matching(this.current, pattern));
      for (const folder of folders) this.guess(folder);
      if (folders.length === 0) variables.open();
    } else if (!tree.has(only)) {
      const siblings = tree.matching(dirname(only), HOLE).map((folder) => basename(folder));
      const message = `there is no file '${relative(this.sourceDir, only)}/meson.build'`;
      findings.missing(message, argument.span, didYouMean(basename(only), siblings));
      variables.open();
    } else if (keywords.has('if_found')) this.statements.maybe(() => this.enter(only));
    else this.enter(only);
  }
}
