// Runs the checker on real projects: first as they are, and then with one seeded mistake at a time.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { check } from '../../src/check/check.js';
import { decimal, integer, positiveInteger } from '../../src/cli/subcommand.js';
import type { Diagnostic } from '../../src/diagnostics/diagnostic.js';
import { renderDiagnostic } from '../../src/diagnostics/render.js';
import { MemoryHost } from '../../src/host/in-memory/memory-host.js';
import type * as ast from '../../src/parser/ast.js';
import { parse } from '../../src/parser/parse.js';
import { MISTAKES, type Edit, type Site } from './kinds.js';
import { pythonSource } from '../downloads/python-source.js';
import { Random } from '../random.js';

const command = new Command('npm run mistakes --')
  .argument('[folders...]', "projects, or folders of projects (default: Meson's 'test cases/common')")
  .option('--count <n>', 'how many mistakes to plant', positiveInteger, 500)
  .option('--seed <n>', 'which ones', integer, 1)
  .option('--least <percent>', 'fail if fewer are found', decimal, 95)
  .option('--clean', 'fail if a project has an error before anything is planted')
  .parse();
const flags = command.opts<{ count: number; seed: number; least: number; clean?: boolean }>();

interface BuildFile {
  readonly path: string;
  readonly text: string;
  readonly sites: readonly Site[];
}

const random = new Random(flags.seed);
const draw = (count: number): number => random.below(count);

function pick<T>(items: readonly T[]): T | undefined {
  return items[draw(items.length)];
}

function subfolders(folder: string): string[] {
  const entries = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  return entries.map(({ name }) => join(folder, name)).sort();
}

function textOf(folder: string): string | undefined {
  const path = join(folder, 'meson.build');
  return existsSync(path) ? readFileSync(path, 'utf8').replaceAll('\r\n', '\n') : undefined;
}

/** Every statement and every value that is read. A `testcase` block is meant to fail, so it has none. */
function nodesOf(value: unknown, key = ''): Omit<Site, 'lowestMeson'>[] {
  if (Array.isArray(value)) return value.flatMap((item) => nodesOf(item, key));
  if (typeof value !== 'object' || value === null || ['span', 'callee', 'key', 'target', 'variables'].includes(key))
    return [];
  const node = value as ast.Statement;
  if (node.kind === 'testcase') return [];
  const inner = Object.entries(value).flatMap(([name, child]) => nodesOf(child, name));
  return 'kind' in value ? [{ node, isStatement: ['statements', 'body', 'otherwise'].includes(key) }, ...inner] : inner;
}

/** The build files below a folder, but for those of other projects. */
function buildFilesOf(project: string): BuildFile[] {
  const [, major = 1, minor = 0] = /meson_version\s*:\s*'\D*(\d+)\.(\d+)/.exec(textOf(project) ?? '') ?? [];
  const visit = (folder: string): BuildFile[] => {
    const text = textOf(folder);
    if (folder !== project && (/^\s*project\s*\(/m.test(text ?? '') || folder.endsWith('/subprojects'))) return [];
    const below = subfolders(folder).flatMap(visit);
    if (text === undefined) return below;
    const path = join(folder, 'meson.build');
    const lowestMeson = text.includes('meson.version()') ? undefined : Number(major) * 100 + Number(minor);
    const sites = nodesOf(parse(text, path).ast.statements, 'statements').map((site) => ({ ...site, lowestMeson }));
    return [{ path, text, sites }, ...below];
  };
  return visit(project);
}

function edited(text: string, { span, text: replacement }: Edit): string {
  const lines = text.split('\n');
  const offset = (line: number, column: number): number =>
    lines.slice(0, line - 1).join('\n').length + Number(line > 1) + column;
  return text.slice(0, offset(span.line, span.column)) + replacement + text.slice(offset(span.endLine, span.endColumn));
}

const folders =
  command.args.length > 0
    ? command.args.map((folder) => resolve(folder))
    : [join(pythonSource('meson'), 'test cases/common')];
const projects = folders
  .flatMap((folder) => (textOf(folder) === undefined ? subfolders(folder) : [folder]))
  .filter((folder) => textOf(folder) !== undefined)
  .map((sourceDir) => ({ sourceDir, files: buildFilesOf(sourceDir), before: check({ sourceDir }).diagnostics }));
const errors = projects.flatMap(({ before }) => before.filter(({ severity }) => severity === 'error'));
for (const error of errors) console.log(renderDiagnostic({ ...error, notes: [] }));
console.log(`${projects.length} projects have ${errors.length} errors as they are.\n`);

/** Plants one mistake, in a project drawn first so that the large ones do not get them all. Tells whether it is found. */
function trial(name: string): boolean {
  for (let attempt = 0; attempt < 100_000; attempt++) {
    const project = pick(projects);
    const choices = project?.files.flatMap((file) =>
      file.sites.flatMap((site) => (MISTAKES[name]?.(site, draw) ?? []).map((edit) => ({ file, site, edit }))),
    );
    const choice = pick(choices ?? []);
    if (!project || !choice) continue;
    const { file, site, edit } = choice;
    const host = new MemoryHost({ overDisk: true, files: { [file.path]: edited(file.text, edit) } });
    const count = (diagnostics: readonly Diagnostic[], { message }: Diagnostic): number =>
      diagnostics.filter((other) => other.message === message).length;
    const after = check({ sourceDir: project.sourceDir, host }).diagnostics;
    // It counts if it is new, and from the start of the statement or value to the end of the edit.
    const lastLine = edit.span.line + edit.text.split('\n').length - 1;
    const isNear = ({ file: path, line = 0 }: Diagnostic): boolean =>
      path === file.path && line >= site.node.span.line && line <= lastLine;
    if (after.some((each) => isNear(each) && count(after, each) > count(project.before, each))) return true;
    console.log(`missed ${name}: ${file.path}:${edit.span.line}:${edit.span.column} ${JSON.stringify(edit.text)}`);
    return false;
  }
  throw new Error(`the projects have no place for a mistake of the kind '${name}'`);
}

const tallies = Object.keys(MISTAKES).map((kind) => ({ kind, planted: 0, found: 0 }));
for (let index = 0; index < flags.count; index++) {
  const tally = tallies[index % tallies.length];
  if (!tally) break;
  tally.planted++;
  tally.found += Number(trial(tally.kind));
}
console.table(tallies);
const found = tallies.reduce((sum, tally) => sum + tally.found, 0);
console.log(`Found ${found} of ${flags.count} with seed ${flags.seed}.`);
if (found * 100 < flags.least * flags.count || (flags.clean && errors.length > 0)) process.exitCode = 1;
