// Configures a project and lists its targets: list-targets SOURCEDIR BUILDDIR
import { configure, renderDiagnostic } from 'kaon-build';

const [sourceDir = '.', buildDir = 'build'] = process.argv.slice(2);
const { graph, diagnostics } = configure({ sourceDir, buildDir });

for (const diagnostic of diagnostics) console.error(renderDiagnostic(diagnostic));
for (const { kind, name, span } of graph?.targets ?? []) console.log(`${span.file}:${span.line}: ${kind} ${name}`);
process.exitCode = graph ? 0 : 1;
