// A second backend, written against the public API alone. It sets up a build folder for `make`.

import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { configure, planSteps, renderDiagnostic } from 'kaon-build';
import { commandFile, quote, renderMakefile } from './makefile.js';

/** A file that keeps its date makes nothing build again. */
function writeIfChanged(path: string, text: string): void {
  if (existsSync(path) && readFileSync(path, 'utf8') === text) return;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

function main([buildDir, sourceDir, ...extra]: readonly string[]): number {
  if (buildDir === undefined || sourceDir === undefined || extra.length > 0) {
    console.error('usage: main.ts BUILDDIR SOURCEDIR');
    return 2;
  }
  const { graph, diagnostics } = configure({ sourceDir, buildDir });
  for (const diagnostic of diagnostics) console.error(renderDiagnostic(diagnostic));
  if (!graph) return 1;

  const plan = planSteps(graph);
  const thisCommand = [process.execPath, ...process.execArgv, ...process.argv.slice(1)].map(quote).join(' ');
  const makefile = renderMakefile(plan, `cd ${quote(process.cwd())} && ${thisCommand}`);
  for (const { path, text } of plan.files) writeIfChanged(join(graph.buildDir, path), text);
  for (const step of plan.steps) writeIfChanged(join(graph.buildDir, commandFile(step)), step.command);
  writeFileSync(join(graph.buildDir, 'Makefile'), makefile);
  return 0;
}

process.exitCode = main(process.argv.slice(2));
