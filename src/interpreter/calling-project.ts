import { isDict, type Dict, type Value } from '../values/value.js';
import type { BuiltinCall } from './call.js';
import { callFunction, callMethod, siteOfInnerCall } from './dispatch.js';
import type { ModuleContext } from './module-context.js';
import type { Keywords } from './outside/api.js';

function toDict(keywords: Keywords): Dict {
  if (isDict(keywords)) return keywords;
  return new Map(Object.entries(keywords).filter((entry): entry is [string, Value] => entry[1] !== undefined));
}

/** The view of the calling project that a module gets. */
export function moduleContextOf(call: BuiltinCall): ModuleContext {
  const { scope, build } = call;
  const site = siteOfInnerCall(call);
  return {
    name: scope.info.name,
    version: scope.info.version,
    subproject: scope.place.subproject,
    sourceRoot: build.sourceDir,
    projectSourceDir: scope.place.sourceDir,
    buildRoot: build.buildDir,
    sourceDir: scope.sourceDir,
    buildDir: scope.buildDir,
    isCross: build.isCross,
    host: build.host,
    log: build.reporter,
    nodes: build.graph,
    invoke: (name, positional = [], keywords = {}) => callFunction(scope, site, name, positional, toDict(keywords)),
    invokeMethod: (receiver, name, positional = [], keywords = {}) =>
      callMethod(scope, site, receiver === 'meson' ? build.meson : receiver, name, positional, toDict(keywords)),
    machine: (native) => build.toolchains.machine(scope.machineFor(native)),
    languages: (native) => [...scope.languages[scope.machineFor(native)]],
    addedArguments: (language, native) =>
      [scope.arguments, build.globalArguments].flatMap(
        ({ added }) => added[scope.machineFor(native)].compile[language] ?? [],
      ),
    option: (name, machine) => scope.option(name, machine),
    targetOption: (name, overrides, native) => {
      const machine = scope.machineFor(native);
      return build.options.readOverrides(overrides, scope.place.id, machine)[name] ?? scope.option(name, machine);
    },
    configuredBinary: (name, native) => build.machineConfig[scope.machineFor(native)].binary(name),
    dependOnFile: (path) => void build.graph.buildFiles.add(path),
    writeFile: (path, data) => build.journal.write(path, data),
    publish: (key, data) => void build.graph.moduleData.set(key, data),
    onFinish: (finish) => void build.finishers.push(finish),
  };
}
