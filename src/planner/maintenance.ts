import type { Planner } from './planner.js';

export const DEFAULT_GROUP = 'all';

/** A name that runs a command in the terminal whenever it is asked for. */
function planNamedCommand(
  planner: Planner,
  name: string,
  description: string,
  argv: readonly string[],
  after: readonly string[] = [],
): void {
  const output = `meson-internal__${name}`;
  planner.actions.push({
    description,
    commands: [{ argv }],
    inputs: after,
    outputs: [output],
    alwaysRun: true,
    console: true,
  });
  planner.groups.push({ name, members: [output] });
}

/** The targets that call kaon, such as `ninja test` and `ninja install`. */
export function planMaintenance(planner: Planner): void {
  const call = (name: string, description: string, args: readonly string[], after?: readonly string[]): void =>
    planNamedCommand(planner, name, description, [...planner.selfCommand, ...args], after);
  call(
    'test',
    'Running all tests',
    ['test', '--no-rebuild', '--print-errorlogs'],
    [DEFAULT_GROUP, 'meson-test-prereq'],
  );
  const benchmark = ['test', '--benchmark', '--logbase', 'benchmarklog', '--num-processes=1', '--no-rebuild'];
  call('benchmark', 'Running the benchmarks', benchmark, [DEFAULT_GROUP, 'meson-benchmark-prereq']);
  call('install', 'Installing files', ['install', '--no-rebuild'], [DEFAULT_GROUP]);
  call('uninstall', 'Removing the installed files', ['uninstall']);
  call('dist', 'Creating source packages', ['dist']);
}
