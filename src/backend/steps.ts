// The planner's work as other backends see it. The planner's own types may change; these may only grow.

import { GRAPH_VERSION, type Graph } from '../graph/graph.js';
import type { TargetId } from '../graph/inputs.js';
import { packagedCommand } from '../host/own-package.js';
import { PRIVATE_DIR, relativeFrom } from '../host/paths.js';
import type { Action } from '../planner/action.js';
import { planBuild } from '../planner/plan.js';
import { LONGEST_LINE, scriptCommands, scriptPath } from './long-command.js';
import { ShellWriter, withoutNul } from './shell.js';

/** One command of the build. Paths are relative to the build folder, or absolute. */
export interface BuildStep {
  readonly description: string;
  /** One line for a POSIX shell, to run in the build folder once the folders of the outputs are there. */
  readonly command: string;
  /** Files and groups that are made first, and whose change makes it run again. */
  readonly inputs: readonly string[];
  /** Files and groups that only have to be made first. */
  readonly orderOnlyInputs: readonly string[];
  /** At least one. A step that runs whenever it is asked for, such as the tests, never writes its output. */
  readonly outputs: readonly string[];
  /** A file in Make's syntax, in which the command lists the further inputs that it has read. */
  readonly depfile?: string;
  /** It is never up to date. */
  readonly alwaysRun: boolean;
  /** It may leave its outputs untouched, and so older than its inputs. */
  readonly mayKeepOutputs: boolean;
  /** It needs the terminal to itself. */
  readonly console: boolean;
  readonly target?: TargetId;
}

/** A name that stands for outputs or other groups, such as `all` and `test`. */
export interface StepGroup {
  readonly name: string;
  readonly members: readonly string[];
}

/** How a graph is built. */
export interface BuildPlan {
  readonly steps: readonly BuildStep[];
  readonly groups: readonly StepGroup[];
  /** The name of the group to build when none is asked for. */
  readonly defaultGroup: string;
  /** Files that the steps read, which the backend must write. One whose text is the same should keep its date. */
  readonly files: readonly { readonly path: string; readonly text: string }[];
  /** The files and folders whose change or loss calls for configuring again. */
  readonly configureInputs: readonly string[];
}

export interface PlanOptions {
  /** How the steps start kaon, to test or to install. The default is this package's own command. */
  readonly selfCommand?: readonly string[];
}

/** The user's stored settings. `kaon configure` changes it, and the next build then configures again. */
const SETTINGS_FILE = `${PRIVATE_DIR}/coredata.dat`;
/** It is missing from the start of a setup to its end, so a build first finishes a setup that was cut short. */
const COMPLETE_FILE = `${PRIVATE_DIR}/kaon-complete.json`;

export function configureInputs({ buildDir, buildFiles, listedFolders }: Graph): string[] {
  const fromBuildDir = relativeFrom(buildDir);
  const watched = [...buildFiles, ...listedFolders].map((path) => fromBuildDir(path) || '.');
  return [...new Set([...watched, SETTINGS_FILE, COMPLETE_FILE])];
}

/** Lowers a graph to shell commands, for a backend to write down or to run. It touches no file. */
export function planSteps(graph: Graph, { selfCommand = packagedCommand() }: PlanOptions = {}): BuildPlan {
  if (graph.version !== GRAPH_VERSION) {
    throw new TypeError(`planSteps() takes a graph of version ${GRAPH_VERSION}, not ${String(graph.version)}`);
  }
  const plan = planBuild(graph, selfCommand);
  const shell = new ShellWriter(withoutNul);
  const files = [...plan.files].map(([path, text]) => ({ path, text }));
  const stepOf = (action: Action): BuildStep => {
    const { description, implicitInputs = [], orderOnlyInputs = [], outputs, depfile, target } = action;
    const { alwaysRun = false, mayKeepOutputs = false, console = false } = action;
    const inputs = [...action.inputs, ...implicitInputs];
    let command = shell.line(action.commands);
    if (command.length >= LONGEST_LINE) {
      const path = scriptPath(action);
      files.push({ path, text: `${shell.line(scriptCommands(action))}\n` });
      inputs.push(path);
      command = shell.line([{ argv: ['sh', '--', path] }]);
    }
    const traits = { depfile, alwaysRun, mayKeepOutputs, console, target };
    return { description, command, inputs, orderOnlyInputs, outputs, ...traits };
  };
  return {
    steps: plan.actions.map(stepOf),
    groups: plan.groups.map(({ name, members }) => ({ name, members })),
    defaultGroup: plan.defaultGroup,
    files,
    configureInputs: configureInputs(graph),
  };
}
