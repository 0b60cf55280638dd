import { join } from 'node:path';
import { configure, NodeHost, type ConfigureRequest } from '../../src/index.js';
import type { Sandbox } from './sandbox.js';

export type Request = Partial<ConfigureRequest> & { env?: Record<string, string> };

/** Configures a sandbox in this process. Machine files are named from its source folder. */
export function configureBox({ sourceDir, buildDir }: Sandbox, { env, ...request }: Request = {}) {
  const messages: string[] = [];
  const inSource = (names?: readonly string[]) => names?.map((name) => join(sourceDir, name));
  const result = configure({
    sourceDir,
    buildDir,
    host: new NodeHost({ PATH: process.env['PATH'], ...env }),
    onLog: (event) => event.kind === 'message' && messages.push(event.text),
    ...request,
    nativeFiles: inSource(request.nativeFiles),
    crossFiles: inSource(request.crossFiles),
  });
  return { ...result, messages, error: result.diagnostics.find(({ severity }) => severity === 'error') };
}
