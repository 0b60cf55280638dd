export { configure, type ConfigureRequest, type ConfigureResult } from './setup/configure.js';
export { parse, type ParseResult } from './parser/parse.js';
export type * as ast from './parser/ast.js';
export * as kconfig from './kconfig/index.js';

export type { Diagnostic, Note } from './diagnostics/diagnostic.js';
export { renderDiagnostic, type RenderOptions } from './diagnostics/render.js';
export type { LogEvent } from './diagnostics/reporter.js';

export type { Graph } from './graph/graph.js';
export type { Option, OptionValue, Project } from './graph/project.js';

export type { Environment, FileStatus, ProcessRequest, ProcessResult, RunningProcess } from './host/host.js';
export { NodeHost } from './host/node-host.js';

export * from './interpreter/module-api.js';
