// Evaluates a project as if standard input were its meson.build, as an editor does with an unsaved buffer.
// Nothing is written and no process runs: editor SOURCEDIR < BUFFER
import { readFileSync } from 'node:fs';
import { configure, MemoryHost, renderDiagnostic } from 'kaon-build';

const host = new MemoryHost({
  cwd: process.argv[2],
  files: { 'meson.build': readFileSync(0) },
  overDisk: true,
  standInCompiler: true,
});
const { graph, diagnostics } = configure({ host, sourceDir: '.', buildDir: 'unsaved-build' });

const readSource = (file: string): string => new TextDecoder().decode(host.readFile(file));
for (const diagnostic of diagnostics) console.log(renderDiagnostic(diagnostic, { cwd: host.cwd, readSource }));
for (const target of graph?.targets ?? []) console.log(`${target.kind} ${target.name}`);
