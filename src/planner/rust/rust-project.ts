import type { Invocation } from './invocation.js';

/** The values of a flag, written as one word or as two. */
function valuesOf(args: readonly string[], flag: string): string[] {
  const [prefix, values] = [`${flag}=`, [] as string[]];
  let previous = '';
  for (const arg of args) {
    if (previous === flag) values.push(arg);
    else if (arg.startsWith(prefix)) values.push(arg.slice(prefix.length));
    previous = arg;
  }
  return values;
}

/** The file in which rust-analyzer reads a build that is not Cargo's. */
export function renderRustProject(invocations: readonly Invocation[]): string {
  const positions = new Map(invocations.map(({ context }, index) => [context.target.id, index]));
  const crates = invocations.map(({ context, root, args, externs }) => {
    const { crate, outputs, project } = context.target;
    const isMacro = crate.type === 'proc-macro' && !crate.harness;
    return {
      display_name: crate.name,
      root_module: root,
      edition: valuesOf(args, '--edition')[0] ?? '2015',
      deps: externs.map(({ name, target }) => ({ crate: positions.get(target.id), name })),
      cfg: [...valuesOf(args, '--cfg'), ...(args.includes('--test') ? ['test'] : [])],
      env: crate.env,
      target: context.compiler('rust').rust?.triple,
      is_workspace_member: project === '' && !crate.capLints,
      is_proc_macro: isMacro,
      proc_macro_dylib_path: isMacro ? outputs[0] : undefined,
    };
  });
  const sysroot = invocations[0]?.context.compiler('rust').rust?.sysroot;
  return `${JSON.stringify({ sysroot, sysroot_src: `${sysroot}/lib/rustlib/src/rust/library/`, crates }, null, 2)}\n`;
}
