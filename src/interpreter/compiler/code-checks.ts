// The checks of code that the user wrote.

import { BuildError } from '../../diagnostics/diagnostic.js';
import type { MachineRole } from '../../graph/toolchain.js';
import { andThen, type Pending } from '../../toolchain/checks/check.js';
import type { ProbeOptions, Prober, Source } from '../../toolchain/checks/prober.js';
import { languageOfSource } from '../../toolchain/languages.js';
import type { Args } from '../../values/signature.js';
import type { BuiltinCall } from '../call.js';
import { CompilerRunResultObject } from '../commands/run-result.js';
import type { FileObject } from '../files/file.js';
import { requirementOf } from '../project/feature-option.js';
import { probeOptions } from './check-keywords.js';
import type { COMPILES } from './signatures.js';
import { isSkipped, SEE_LOG, verdict } from './verdict.js';

type CodeArgs = Args<typeof COMPILES>;

function sourceOf(call: BuiltinCall, code: string | FileObject): Source {
  if (typeof code === 'string') return code;
  if (code.built) call.usesNewFeature(`${call.name}() with a file that setup wrote`, '1.2.0');
  else call.build.graph.buildFiles.add(code.path);
  return code;
}

function optionsOf(call: BuiltinCall, { compiler }: Prober, args: CodeArgs): ProbeOptions {
  return { ...probeOptions(call, compiler, args), anyLanguage: true };
}

function labelOf(name: string, verb: string): string {
  return name === '' ? '' : `Checking if "${name}" ${verb}`;
}

function subjectOf(name: string): string {
  return name === '' ? 'the code' : `the code of the check '${name}'`;
}

export function compiles(call: BuiltinCall, prober: Prober, args: CodeArgs): boolean {
  const { code, name, required } = args;
  const question = { label: labelOf(name, 'compiles'), refusal: `${subjectOf(name)} does not compile`, required };
  return verdict(call, question, () => prober.succeeds('compile', sourceOf(call, code), optionsOf(call, prober, args)));
}

function startLink(call: BuiltinCall, prober: Prober, role: MachineRole, args: CodeArgs): Pending<boolean> {
  const { scope, build } = call;
  const source = sourceOf(call, args.code);
  const options = optionsOf(call, prober, args);
  const own = prober.compiler.language;
  const language = typeof source === 'string' ? own : (languageOfSource(source.path, [own]) ?? own);
  if (language === own) return prober.succeeds('link', source, options);
  if (!scope.languages[role].has(language)) {
    throw new BuildError(`the file is in the language '${language}', which the project has not added`, { argument: 0 });
  }
  const other = build.toolchains.prober(build.toolchains.require(language, role), role, prober.setting);
  const object = other.start('compile', source, { compileArgs: options.compileArgs });
  return andThen(object, ({ success, output }) => success && prober.succeeds('link', { path: output }, options).wait());
}

export function links(call: BuiltinCall, prober: Prober, role: MachineRole, args: CodeArgs): boolean {
  const { name, required } = args;
  const question = { label: labelOf(name, 'links'), refusal: `${subjectOf(name)} does not link`, required };
  return verdict(call, question, () => startLink(call, prober, role, args));
}

export function run(call: BuiltinCall, prober: Prober, args: CodeArgs): CompilerRunResultObject {
  const { code, name, required } = args;
  const label = labelOf(name, 'runs');
  if (isSkipped(call, label, required)) return new CompilerRunResultObject({ status: 0, stdout: '', stderr: '' });
  const options = { ...optionsOf(call, prober, args), fresh: true };
  const { program } = prober.start('run', sourceOf(call, code), options).wait();
  const failure = !program ? 'did not compile' : program.status === 0 ? '' : `ended with status ${program.status}`;
  if (label !== '') call.build.reporter.result(label, failure === '', failure && `(${failure})`);
  if (failure !== '' && requirementOf(required).required) {
    throw new BuildError(`${subjectOf(name)} ${failure}`, { notes: [SEE_LOG] });
  }
  return new CompilerRunResultObject(program);
}
