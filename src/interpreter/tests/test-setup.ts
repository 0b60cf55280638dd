import { BuildError } from '../../diagnostics/diagnostic.js';
import { signature, typedKwargs, type Args } from '../../values/signature.js';
import { bool, int, many, oneOf, str } from '../../values/types.js';
import type { BuiltinCall } from '../call.js';
import { environmentValue } from '../commands/environment.js';
import { program } from '../commands/program.js';

const SETUP_NAME = /^([A-Za-z_]\w*:)?[A-Za-z_]\w*$/;

const ADD_TEST_SETUP = signature({
  doc: 'Names a way to run the tests, such as under Valgrind, for `kaon test --setup`.',
  positional: {
    name: str.check((name) =>
      SETUP_NAME.test(name) ? undefined : "must be letters, digits and '_', and not start with a digit",
    ),
  },
  keywords: {
    env: environmentValue.default([]).doc("Applied before each test's own `env`."),
    exclude_suites: many(str).since('0.57.0').doc('Suites that are left out, unless `--suite` asks for them.'),
    exe_wrapper: many(
      oneOf(
        str,
        program.map((found) => found.cmdArray()),
      ),
    ).doc("Words that go before each test's command."),
    gdb: bool.default(false).doc('Whether the tests run under GDB.'),
    is_default: bool.default(false).since('0.49.0').doc('Whether it is used when no `--setup` is given.'),
    timeout_multiplier: int.default(1).doc('Scales every timeout. Zero or less is no limit.'),
  },
});

export class TestSetupFunctions {
  @typedKwargs(ADD_TEST_SETUP)
  addTestSetup(call: BuiltinCall, args: Args<typeof ADD_TEST_SETUP>): void {
    const { testSetups } = call.build.graph;
    const { place, info } = call.scope;
    const otherDefault = args.is_default && testSetups.find((setup) => setup.isDefault);
    if (otherDefault) {
      throw new BuildError(`'${otherDefault.name}' is already the default test setup`, {
        argument: 'is_default',
        notes: [{ message: 'it is declared here', span: otherDefault.span }],
      });
    }
    if (args.timeout_multiplier <= 0) {
      call.usesNewFeature('a timeout_multiplier of zero or less', '0.57.0', 'timeout_multiplier');
    }
    testSetups.push({
      id: `setup${testSetups.length}`,
      span: call.span,
      name: args.name.includes(':') ? args.name : `${place.subproject || info.name}:${args.name}`,
      isDefault: args.is_default,
      wrapper: args.exe_wrapper.flat(),
      gdb: args.gdb,
      timeoutMultiplier: args.timeout_multiplier,
      env: args.env,
      excludeSuites: args.exclude_suites,
    });
  }
}
