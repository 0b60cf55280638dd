import { BuildError } from '../../diagnostics/diagnostic.js';
import type { Assignment } from '../../options/assignment.js';
import type { FunctionCall, Program, Statement } from '../../parser/ast.js';
import { MESON_VERSION, versionMeets } from '../../values/version.js';
import { Evaluator } from '../language/evaluator.js';
import type { Scope } from '../scope.js';
import { MachineObject } from './machine-object.js';

/** What `project()` needs to know of how its project was started. */
export class ProjectStart {
  callerDefaults: readonly Assignment[] = [];
  forced: readonly Assignment[] = [];
  declared = false;
}

export function assertMesonVersion(condition: string): void {
  if (versionMeets(MESON_VERSION, condition.trim())) return;
  throw new BuildError(`the project needs Meson ${condition}, but kaon implements ${MESON_VERSION}`, {
    argument: 'meson_version',
  });
}

function isProjectCall(statement: Statement | undefined): statement is FunctionCall {
  return statement?.kind === 'call' && statement.callee.name === 'project';
}

function projectCallOf({ statements: [first], span }: Program): FunctionCall {
  if (isProjectCall(first)) return first;
  throw new BuildError("a project's top meson.build must begin with a call of project()", {
    span: first?.span ?? span,
    notes: ['if this file is read by subdir(), set up the folder above it'],
  });
}

/** A project for a newer Meson should be told so, before any of its newer arguments is refused. */
function checkVersionFirst({ keywords }: FunctionCall): void {
  const condition = keywords.find(({ key }) => key.name === 'meson_version')?.value;
  if (condition?.kind !== 'string') return;
  try {
    assertMesonVersion(condition.value);
  } catch (error) {
    throw error instanceof BuildError ? error.locate(condition.span) : error;
  }
}

/** Gives a project its built-in objects and its build folder. */
export function prepareProject(scope: Scope): void {
  const { build, place } = scope;
  const evaluator = scope.state.get(Evaluator);
  evaluator.variables.defineBuiltin('meson', build.meson);
  for (const role of ['build', 'host', 'target'] as const) {
    const machine = new MachineObject(() => build.toolchains.machine(place.forBuildMachine ? 'build' : role));
    evaluator.variables.defineBuiltin(`${role}_machine`, machine);
  }
  build.host.makeDirectory(place.buildDir);
}

/** Runs the build files of the main project or of a subproject. */
export function evaluateProject(scope: Scope): void {
  const { place } = scope;
  const evaluator = scope.state.get(Evaluator);
  const program = evaluator.loadFile(`${place.sourceDir}/meson.build`, (tree) => {
    // A file that did not parse to its end has a syntax error to report, unless it is for a newer Meson.
    if (tree.complete || isProjectCall(tree.statements[0])) checkVersionFirst(projectCallOf(tree));
  });
  if (!program) throw new BuildError(`there is no meson.build in '${place.sourceDir}'`);

  prepareProject(scope);
  const { scheduler } = scope.build.toolchains;
  const outerScout = scheduler.scout;
  scheduler.scout = scope.build.scoutFor(scope);
  try {
    evaluator.runFile(program);
  } finally {
    scheduler.scout = outerScout;
  }
}
