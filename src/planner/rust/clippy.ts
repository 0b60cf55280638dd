import type { Planner } from '../planner.js';
import { colorArgs, inCrateEnvironment, lateArgs, type Invocation } from './invocation.js';

/** A group that lints every crate, each time that it is asked for. */
export function planClippy(planner: Planner, crates: readonly Invocation[], name: 'clippy' | 'clippy-json'): void {
  const members = crates.map(({ context, root, args, inputs }) => {
    const { target } = context;
    const clippy = context.compiler('rust').rust?.clippy ?? ['clippy-driver'];
    const format = name === 'clippy' ? colorArgs(context) : ['--error-format=json'];
    const output = planner.relative(`${target.privateDir}/${name}.rmeta`);
    // An editor that reads the JSON does not run in the build folder.
    const source = name === 'clippy' ? planner.relative(root) : root;
    planner.actions.push({
      description: `Linting ${target.name}`,
      commands: [
        inCrateEnvironment(context, [
          clippy,
          args,
          ...lateArgs(context),
          ...format,
          `--emit=metadata=${output}`,
          source,
        ]),
      ],
      inputs: [planner.relative(root), ...inputs],
      outputs: [output],
      alwaysRun: true,
    });
    return output;
  });
  planner.groups.push({ name, members });
}
