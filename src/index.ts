// The public API. Nothing here can ever be taken back; `npm run api` records it in api/.

import type { Environment, Host } from './host/host.js';
import { NodeHost as RealHost } from './host/node-host.js';

export { configure, type ConfigureRequest, type ConfigureResult } from './setup/configure.js';
export { configureAsync, type AsyncConfigureRequest } from './setup/configure-async.js';
export { check, type CheckRequest, type CheckResult } from './check/check.js';
export { parse, type ParseResult } from './parser/parse.js';
export type * as ast from './parser/ast.js';

export type { Blame, Diagnostic, Note, Span } from './diagnostics/diagnostic.js';
export { renderDiagnostic, type RenderOptions } from './diagnostics/render.js';
export type { LogEvent } from './diagnostics/reporter.js';

export type { Environment, Host, ProcessRequest, ProcessResult } from './host/host.js';
export { MemoryHost, type MemoryHostOptions } from './host/in-memory/memory-host.js';
/** The real machine. Its environment is the process's own, unless another is given. */
export const NodeHost: new (env?: Environment) => Host = RealHost;

export type { Graph, JsonValue, Target } from './graph/graph.js';
export type { BuildTarget, PreprocessTarget } from './graph/build-target.js';
export type { AliasTarget, CustomTarget, GeneratedList, RunTarget } from './graph/command-target.js';
export type { Dependency } from './graph/dependency.js';
export type { InstallRule } from './graph/install.js';
export type { Option, OptionValue, Project } from './graph/project.js';
export type { Test } from './graph/test.js';
export type { Compiler, Machine, Toolchain } from './graph/toolchain.js';
export { planSteps, type BuildPlan, type BuildStep, type PlanOptions, type StepGroup } from './backend/steps.js';

export * from './interpreter/outside/exports.js';
export type { Call, CallingProject, Keywords, ModuleDefinition, ModuleTable } from './interpreter/outside/api.js';
export type { ModuleApi, ModuleFile } from './interpreter/outside/files.js';
export type { Args, Signature } from './values/signature.js';
export type { Type } from './values/types.js';
export type { BuildObject, Dict, List, Value } from './values/value.js';
