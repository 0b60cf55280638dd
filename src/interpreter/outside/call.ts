import { dirname, resolve } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import type { JsonValue } from '../../graph/graph.js';
import { isWithin } from '../../host/paths.js';
import { readText } from '../../host/text.js';
import { BuildObject, isDict, type Dict, type List, type Value } from '../../values/value.js';
import type { BuiltinCall } from '../call.js';
import type { Call, CallingProject, Keywords } from './api.js';
import { inKaon, inModule } from './faults.js';

/** Converts values between the interpreter and an outside module. */
export interface Border {
  /** `what` names the value in an error. */
  toInside(value: unknown, what: string): Value;
  toOutside(value: Value): Value;
}

/** A module's code may write files by its own means, so no check that was started ahead outlives a run of it. */
export function afterModuleCode({ build }: BuiltinCall): void {
  build.toolchains.scheduler.filesMayChange();
}

function invokers(call: BuiltinCall, border: Border): Pick<CallingProject, 'invoke' | 'invokeMethod'> {
  const { project } = call;
  const across = (
    name: string,
    positional: List,
    keywords: Keywords,
    run: (positional: List, keywords: Dict) => Value | undefined,
  ): Value | undefined => {
    if (!Array.isArray(positional)) throw new TypeError(`the positional arguments of ${name}() must be an array`);
    const what = `the module's call of ${name}()`;
    const given = isDict(keywords) ? keywords : new Map(Object.entries(keywords).filter(([, v]) => v !== undefined));
    const [list, dict] = [border.toInside(positional, what) as List, border.toInside(given, what) as Dict];
    afterModuleCode(call);
    const result = inKaon(() => run(list, dict));
    return result === undefined ? undefined : border.toOutside(result);
  };
  return {
    invoke: (name, positional = [], keywords = {}) =>
      across(name, positional, keywords, (...args) => project.invoke(String(name), ...args)),
    invokeMethod(receiver, name, positional = [], keywords = {}) {
      const object = receiver === 'meson' ? receiver : border.toInside(receiver, `the receiver of ${name}()`);
      if (object !== 'meson' && !(object instanceof BuildObject)) {
        throw new TypeError(`the receiver of ${name}() must be an object or 'meson'`);
      }
      return across(name, positional, keywords, (...args) => project.invokeMethod(object, String(name), ...args));
    },
  };
}

/** A missing input would make Ninja configure again without end, so the folder in which it would appear is watched. */
function watch({ project, build }: BuiltinCall, path: string): void {
  let nearest = path;
  while (!project.host.status(nearest)) nearest = dirname(nearest);
  if (nearest === path) project.dependOnFile(path);
  else if (!isWithin(project.buildRoot, nearest)) build.graph.listedFolders.add(nearest);
}

function callingProject(call: BuiltinCall, border: Border): CallingProject {
  const { project } = call;
  const { name, version, subproject, sourceRoot, projectSourceDir, buildRoot, sourceDir, buildDir, isCross } = project;
  return {
    ...{ name, version, subproject, sourceRoot, projectSourceDir, buildRoot, sourceDir, buildDir, isCross },
    ...invokers(call, border),
    machine: (native) => ({ ...project.machine(native) }),
    option: (key) => structuredClone(project.option(key)),
    readText(file) {
      const path = resolve(sourceDir, file);
      const text = readText(project.host, path);
      if (!isWithin(buildRoot, path)) watch(call, path);
      return text;
    },
    dependOnFile: (file) => watch(call, resolve(sourceDir, file)),
    writeFile(file, data) {
      const path = resolve(buildDir, file);
      if (!isWithin(buildRoot, path)) throw new BuildError(`${call.name}() writes '${path}', outside the build folder`);
      project.writeFile(path, data);
    },
    // The graph is frozen, and the module's own object must not be.
    publish: (key, data) => project.publish(key, JSON.parse(JSON.stringify(data)) as JsonValue),
    onFinish: (finish) =>
      project.onFinish(() => {
        try {
          const outcome: unknown = inModule(`finishing ${call.name}()`, finish);
          // This refuses it, as nothing would wait for its work or hear of its failure.
          if (outcome instanceof Promise) border.toInside(outcome, `the last step of ${call.name}()`);
        } catch (error) {
          throw error instanceof BuildError ? error.locate(call.span) : error;
        }
      }),
  };
}

/** The call as an outside module sees it, with no way to the interpreter's state. */
export function outsideCall(call: BuiltinCall, border: Border): Call {
  const { name, span } = call;
  return {
    name,
    span: { ...span },
    project: callingProject(call, border),
    warn: (message, blame) => inKaon(() => call.warn(String(message), blame)),
  };
}
