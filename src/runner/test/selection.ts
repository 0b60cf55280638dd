import { BuildError } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/suggest.js';
import type { Graph } from '../../graph/graph.js';
import { GraphIndex } from '../../graph/lookup.js';
import type { Test, TestSetup } from '../../graph/test.js';
import { planTests, type PlannedTest } from '../../planner/tests.js';
import { isInSlice, type Slice } from '../slice.js';
import type { TestFilter } from './request.js';
import { wildcard } from './wildcard.js';

export interface SelectedTest extends PlannedTest {
  /** `SUITE+SUITE - PROJECT:NAME`. */
  readonly label: string;
  /** The subproject's name, or the main project's own. */
  readonly projectName: string;
  readonly setup?: TestSetup;
}

function splitAtColon(text: string): [string, string] {
  const colon = text.indexOf(':');
  return colon < 0 ? [text, ''] : [text.slice(0, colon), text.slice(colon + 1)];
}

function labelOf({ suites, name }: Test): string {
  const parts = suites.map(splitAtColon);
  const labels = parts.map(([, label]) => label).filter(Boolean);
  return `${labels.length > 0 ? `${labels.join('+')} - ` : ''}${parts[0]?.[0]}:${name}`;
}

/** A lone word names a project or a suite; in `PROJECT:SUITE`, either may be left out. */
function isInSuites(test: Test, wanted: readonly string[]): boolean {
  return wanted.map(splitAtColon).some(([wantedProject, wantedLabel]) =>
    test.suites.map(splitAtColon).some(([project, label]) => {
      if (wantedLabel === '') return wantedProject === project || wantedProject === label;
      return wantedLabel === label && (wantedProject === '' || wantedProject === project);
    }),
  );
}

function nameMatcher(pattern: string): (selected: SelectedTest) => boolean {
  const [projectPart, namePart] = pattern.includes(':') ? splitAtColon(pattern) : ['', pattern];
  const [project, name] = [wildcard(projectPart || '*'), wildcard(namePart || '*')];
  return ({ projectName, test }) => project.test(projectName) && name.test(test.name);
}

function withNames(tests: readonly SelectedTest[], patterns: readonly string[]): readonly SelectedTest[] {
  const matchers = patterns.map((pattern) => {
    const matches = nameMatcher(pattern);
    if (tests.some(matches)) return matches;
    const names = tests.map(({ test, projectName }) => (pattern.includes(':') ? `${projectName}:` : '') + test.name);
    throw new BuildError(`no test matches '${pattern}'`, { notes: didYouMean(pattern, names) });
  });
  return patterns.length === 0 ? tests : tests.filter((test) => matchers.some((matches) => matches(test)));
}

/** A name without a project means the setup of that name in each test's own project. */
function setupFor({ testSetups }: Graph, name: string | undefined, projectName: string): TestSetup | undefined {
  if (name === undefined) return testSetups.find((setup) => setup.isDefault);
  const fullName = name.includes(':') ? name : `${projectName}:${name}`;
  const setup = testSetups.findLast((candidate) => candidate.name === fullName);
  if (setup) return setup;
  const known = testSetups.map((candidate) => `'${candidate.name}'`).join(', ');
  throw new BuildError(`there is no test setup '${fullName}'`, { notes: known ? [`the setups are ${known}`] : [] });
}

function sliced(tests: SelectedTest[], slice: Slice | undefined): SelectedTest[] {
  if (!slice) return tests;
  if (slice.count > tests.length) throw new BuildError(`cannot cut ${tests.length} tests into ${slice.count} slices`);
  return tests.filter((_, position) => isInSlice(position, slice));
}

/** The tests that a filter takes, in the order that they start. */
export function selectTests(graph: Graph, filter: TestFilter): SelectedTest[] {
  const nodes = new GraphIndex(graph);
  const inSuites = planTests(graph)
    .filter(({ test }) => test.benchmark === filter.benchmark && !isInSuites(test, filter.excludeSuites))
    .filter(({ test }) => filter.suites.length === 0 || isInSuites(test, filter.suites))
    .map((planned) => {
      const { subproject, name } = nodes.project(planned.test.project);
      return { ...planned, label: labelOf(planned.test), projectName: subproject || name };
    });
  const excluded = new Set(
    filter.excludeNames.map((name) => (name.includes(':') ? name : `${graph.projects[0]?.name}:${name}`)),
  );
  const tests = withNames(inSuites, filter.names)
    .filter(({ projectName, test }) => !excluded.has(`${projectName}:${test.name}`))
    .map((selected) => ({ ...selected, setup: setupFor(graph, filter.setup, selected.projectName) }))
    .filter(({ test, setup }) => filter.suites.length > 0 || !isInSuites(test, setup?.excludeSuites ?? []));
  return sliced(tests, filter.slice);
}
