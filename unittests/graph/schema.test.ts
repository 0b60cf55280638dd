import { join } from 'node:path';
import { Ajv } from 'ajv';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { graphSchema, SCHEMA_PATH } from '../../scripts/generate/graph-schema.js';
import type { Graph } from '../../src/index.js';
import { CLI, REPOSITORY, Sandbox } from '../support/sandbox.js';
import { needsTools } from '../support/tools.js';

/** The schema leaves objects open. Closed, it shows a field that has got into the graph without being declared. */
function closedValidator() {
  const close = (key: string, value: { type?: unknown; properties?: unknown }) =>
    key !== 'properties' && value?.type === 'object' && value.properties
      ? { additionalProperties: false, ...value }
      : value;
  return new Ajv({ allowUnionTypes: true }).compile(JSON.parse(fs.readFileSync(SCHEMA_PATH, 'utf8'), close));
}

/** Every id that names no node, or a target that is declared later than its user. */
function brokenReferences(graph: Graph) {
  const known = new Set([graph.projects, graph.dependencies, graph.generatedLists].flat().map(({ id }) => id));
  const broken: string[] = [];
  const check = (node: unknown) =>
    JSON.stringify(node, (key, value: unknown) => {
      if (!['target', 'list', 'chained', 'project', 'dependencies', 'depends', 'of'].includes(key)) return value;
      broken.push(...[value].flat().filter((id): id is string => typeof id === 'string' && !known.has(id)));
      return value;
    });
  for (const target of graph.targets) {
    check(target);
    known.add(target.id);
  }
  check([graph.dependencies, graph.generatedLists, graph.tests, graph.install, graph.scripts]);
  return broken;
}

function exported(sandbox: Sandbox, sourceDir: string) {
  sandbox.must([process.execPath, CLI, 'setup', 'build', sourceDir]);
  return JSON.parse(sandbox.must([process.execPath, CLI, 'graph', 'build'])) as Graph;
}

test('the published schema says what the types say (`npm run schema` writes it)', async () => {
  await expect(`${JSON.stringify(graphSchema(), undefined, 2)}\n`).toMatchFileSnapshot(SCHEMA_PATH);
});

test.for([
  'examples/dot-product',
  'examples/firmware',
  'test cases/cargo/1 workspace',
  'test cases/commands/2 custom targets',
  'test cases/commands/3 generators',
  'test cases/compilers/6 preprocess',
  'test cases/dependencies/1 declared',
  'test cases/install/1 every kind',
  'test cases/projects/2 subprojects',
  'test cases/targets/1 libraries',
  'test cases/testing/1 command words',
])('the graph of %s follows the schema', (project, context) => {
  if (/firmware|cargo/.test(project)) needsTools(context, 'rustc');
  const sandbox = new Sandbox();
  fs.copySync(join(REPOSITORY, project), sandbox.sourceDir);
  const graph = exported(sandbox, 'src');
  const validate = closedValidator();
  validate(graph);
  expect(validate.errors).toBeNull();
  expect(brokenReferences(graph)).toEqual([]);
  expect(validate({ ...graph, targets: [{ kind: 'executable' }] })).toBe(false);
});

test('an optional subproject that fails leaves no reference to its targets', () => {
  const sandbox = new Sandbox({
    'meson.build': "project('p', 'c')\nsubproject('s', required: false)\ndeclare_dependency(version: '2')\n",
    'subprojects/s/meson.build': `project('s', 'c')
      made = generator(executable('tool', 'a.c'), arguments: ['@OUTPUT@'], output: '@BASENAME@.h').process('a.c')
      declare_dependency(link_with: library('l', 'a.c'), sources: made)
      error('no')`,
    'subprojects/s/a.c': '',
  });
  expect(brokenReferences(exported(sandbox, 'src'))).toEqual([]);
});
