import { dirname, join } from 'node:path';
import type { Command } from './action.js';
import type { Planner } from './planner.js';

/** The flags of gcovr for each report, and its file in `meson-logs`. */
const REPORTS = [
  ['coverage-xml', ['--xml'], 'coverage.xml'],
  ['coverage-sonarqube', ['--sonarqube'], 'sonarqube.xml'],
  ['coverage-text', [], 'coverage.txt'],
  ['coverage-html', ['--html', '--html-details', '--print-summary'], 'coveragereport/index.html'],
] as const;

/** What Ninja's `clean` must run first, where the build has them. */
export const COVERAGE_CLEANERS = ['clean-gcda', 'clean-gcno'];

function gcovrCommand({ graph }: Planner): string[] {
  const { sourceDir, buildDir, subprojectDir, toolchains } = graph;
  const subprojects = join(sourceDir, subprojectDir, '/').replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const isClang = Object.values(toolchains.host.compilers).some(({ id }) => id === 'clang');
  const reader = isClang ? ['--gcov-executable', 'llvm-cov gcov'] : [];
  return ['gcovr', buildDir, '--root', sourceDir, '--exclude', subprojects, ...reader];
}

/** The targets of a build with `b_coverage`: gcovr's reports, and the removal of the compiler's counts. */
export function planCoverage(planner: Planner): void {
  if (planner.project('').settings.host['b_coverage'] !== true) return;
  const plan = (name: string, description: string, commands: readonly Command[]): void => {
    if (planner.groups.some((group) => group.name === name)) return;
    const output = `meson-internal__${name}`;
    // Two runs of gcovr would disturb each other's scratch files, and the terminal has one user at a time.
    planner.actions.push({ description, commands, inputs: [], outputs: [output], alwaysRun: true, console: true });
    planner.groups.push({ name, members: [output] });
  };
  for (const [name, flags, file] of REPORTS) {
    const path = `meson-logs/${file}`;
    plan(name, `Writing ${path}`, [
      { argv: ['mkdir', '-p', dirname(path)] },
      { argv: [...gcovrCommand(planner), ...flags, '--output', path] },
    ]);
  }
  planner.groups.push({ name: 'coverage', members: REPORTS.map(([name]) => name) });
  for (const name of COVERAGE_CLEANERS) {
    const pattern = name.replace('clean-', '*.');
    plan(name, `Removing ${pattern}`, [{ argv: ['find', '.', '-type', 'f', '-name', pattern, '-delete'] }]);
  }
}
