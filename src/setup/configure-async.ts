// A setup is synchronous, so one that must not block runs in a child process: the command's hidden `serve-configure`.
// Unlike a thread, that can be ended at any moment with all that it has started, and shares nothing with other setups.

import type { LogEvent } from '../diagnostics/reporter.js';
import { deepFreeze } from '../graph/freeze.js';
import type { Environment, Host } from '../host/host.js';
import { MemoryHost, type MemoryHostOptions } from '../host/in-memory/memory-host.js';
import type { TreeChanges, TreeContent } from '../host/in-memory/memory-tree.js';
import { NodeHost } from '../host/node-host.js';
import { packagedCommand } from '../host/own-package.js';
import { askChild } from '../host/processes/served-process.js';
import { runSetup, type ConfigureRequest, type ConfigureResult } from './configure.js';
import { assertRequest } from './request-check.js';

/** Objects and functions cannot go to another process, so modules come from `moduleFiles`. */
export interface AsyncConfigureRequest extends Omit<ConfigureRequest, 'modules'> {
  /** Ends the setup and its processes. The promise is then rejected with the signal's reason. */
  readonly signal?: AbortSignal;
}

type HostCopy = { readonly env: Environment } | { readonly options: MemoryHostOptions; readonly content: TreeContent };

export interface Order {
  readonly request: ConfigureRequest;
  readonly host: HostCopy;
}

interface Outcome {
  readonly result: ConfigureResult;
  readonly changes?: TreeChanges;
}

function copyOf(host: Host): HostCopy {
  if (Object.getPrototypeOf(host) === NodeHost.prototype) return { env: { ...host.env } };
  if (!(host instanceof MemoryHost) || Object.getPrototypeOf(host) !== MemoryHost.prototype) {
    throw new TypeError('configureAsync() needs a plain NodeHost or MemoryHost; use configure() with this one');
  }
  if (host.options.answer) throw new TypeError("configureAsync() cannot call a host's 'answer'; use configure()");
  return { options: { ...host.options, env: { ...host.options.env } }, content: host.tree.content };
}

/** As `configure`, but in a process of its own, so the caller's event loop stays free. */
export async function configureAsync(request: AsyncConfigureRequest): Promise<ConfigureResult> {
  assertRequest(request);
  const { host = new NodeHost(), onLog, signal, ...plain } = request;
  if (Object.keys((request as ConfigureRequest).modules ?? {}).length > 0) {
    throw new TypeError("configureAsync() cannot send 'modules' to its process; name their files in 'moduleFiles'");
  }
  const command = packagedCommand();
  if (command.length === 1) throw new Error("configureAsync() needs the package 'kaon-build' installed, not bundled");
  let outcome: Outcome | undefined;
  const ending = await askChild({
    argv: [...command, 'serve-configure'],
    cwd: host instanceof MemoryHost ? '/' : host.cwd,
    request: { request: plain, host: copyOf(host) } satisfies Order,
    signal,
    onReply(reply) {
      if ('result' in (reply as LogEvent | Outcome)) outcome = reply as Outcome;
      else onLog?.(reply as LogEvent);
    },
  });
  if (!outcome) throw new Error(`the process of the setup ended early, with ${ending}`);
  const { result, changes } = outcome;
  if (changes && host instanceof MemoryHost) host.tree.apply(changes);
  if (result.graph) deepFreeze(result.graph);
  return result;
}

/** The child's side. */
export function serveConfigure({ request, host: copy }: Order, reply: (reply: LogEvent | Outcome) => void): void {
  if ('env' in copy) return reply({ result: runSetup({ ...request, host: new NodeHost(copy.env), onLog: reply }) });
  const host = new MemoryHost(copy.options);
  host.tree.apply({ ...copy.content, removed: [] });
  const result = runSetup({ ...request, host, onLog: reply });
  reply({ result, changes: host.tree.changesSince(copy.content) });
}
