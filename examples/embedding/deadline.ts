// Configures a project in the background, and gives up after a time: deadline SOURCEDIR BUILDDIR SECONDS
import { configureAsync, type LogEvent } from 'kaon-build';

const [sourceDir = '.', buildDir = 'build', seconds = '60'] = process.argv.slice(2);
const signal = AbortSignal.timeout(Number(seconds) * 1000);

function onLog(event: LogEvent): void {
  if (event.kind === 'status' || event.kind === 'result') console.log(event.text);
}

configureAsync({ sourceDir, buildDir, signal, onLog }).then(
  ({ graph, diagnostics }) => console.log(graph ? 'Configured' : `Failed: ${diagnostics.at(-1)?.message}`),
  (error: unknown) => {
    if (!signal.aborted) throw error;
    console.log('Out of time');
  },
);
