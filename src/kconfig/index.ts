export { parseAssignments, mergeAssignments, type Assignment } from './assignments.js';
export { Configuration } from './configuration.js';
export type { KconfigSymbol, KconfigTree } from './model.js';
export { parseTree, type Listener, type TreeRequest } from './parsing/parse.js';
export { settingsOf, type Setting } from './settings.js';
export { renderConfig, renderMinimalConfig } from './write.js';
