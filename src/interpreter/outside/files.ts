import { BuildError } from '../../diagnostics/diagnostic.js';
import { isScriptFile, loadScript } from '../../host/load-script.js';
import type { ModuleDefinition, ModuleTable } from './api.js';
import * as kaon from './exports.js';
import { inModule, moduleFault } from './faults.js';

/** The values that a module is written with. */
export type ModuleApi = typeof kaon;

/** What a module file exports by default. The function suits a file that cannot import the package. */
export type ModuleFile = ModuleTable | ((kaon: ModuleApi) => ModuleTable);

function adviceFor(error: unknown): string[] {
  if (error instanceof SyntaxError) return ["it must be JavaScript; 'node --check FILE' shows the place of a mistake"];
  const { code = '', message = '' } = Object(error) as NodeJS.ErrnoException;
  if (code === 'ERR_REQUIRE_ESM') return ['an ES module needs Node 20.19, 22.12 or later; CommonJS works in all'];
  if (code === 'ERR_REQUIRE_ASYNC_MODULE') return ["a module file cannot use 'await' at its top level"];
  if (!code.endsWith('MODULE_NOT_FOUND') || !message.includes("'kaon-build'")) return [];
  return ["install 'kaon-build' beside the file, or export a function, which is called with the module API"];
}

function exportOf(path: string): unknown {
  if (!isScriptFile(path))
    throw new BuildError(`the module file '${path}' does not exist`, {
      notes: ["name another with --module; 'kaon setup --no-module' drops one that a build folder remembers"],
    });
  try {
    const exported = loadScript(path);
    return (exported as { default?: unknown } | undefined)?.default ?? exported;
  } catch (error) {
    throw moduleFault(`loading the module file '${path}'`, error, adviceFor(error));
  }
}

function tableOf(path: string): ModuleTable {
  const exported = exportOf(path);
  const table: unknown =
    typeof exported === 'function' ? inModule(`the function of '${path}'`, () => exported(kaon) as unknown) : exported;
  if (typeof table === 'object' && table !== null && Object.keys(table).length > 0) return table as ModuleTable;
  throw new BuildError(`the module file '${path}' exports no module`, {
    notes: ["export them by name, as in: export default { greeter: { doc: '…', create: () => new Greeter() } }"],
  });
}

/** Runs module files, which must be ones that the user has named. Paths are absolute. */
export function loadModuleFiles(paths: readonly string[]): ModuleTable {
  const modules = new Map<string, ModuleDefinition>();
  const homes = new Map<string, string>();
  for (const path of new Set(paths)) {
    for (const [name, definition] of Object.entries(tableOf(path))) {
      const home = homes.get(name);
      if (home !== undefined) throw new BuildError(`both '${home}' and '${path}' have a module '${name}'`);
      homes.set(name, path);
      modules.set(name, definition);
    }
  }
  return Object.fromEntries(modules);
}
