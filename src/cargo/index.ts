export { matchesPlatform, parseCfgOutput, type Cfg } from './cfg.js';
export * from './environment.js';
export * from './lock-file.js';
export type * from './model.js';
export { parseToml, readToml, TomlTable } from './toml.js';
export * from './version.js';
