import { BuildError, type Span } from '../../diagnostics/diagnostic.js';
import { compilePythonRegex } from '../../values/python-regex.js';
import { signature, typedKwargs, type Args } from '../../values/signature.js';
import { choice, str } from '../../values/types.js';
import { BuildObject } from '../../values/value.js';
import type { BuiltinCall } from '../call.js';

/** What a `testcase` block must fail with. */
export class ExpectedError extends BuildObject {
  readonly typeName = 'expected_error';

  constructor(
    private readonly text: string,
    private readonly pattern?: RegExp,
  ) {
    super();
  }

  check(error: BuildError, span: Span): void {
    if (this.pattern ? error.message.search(this.pattern) === 0 : error.message === this.text) return;
    throw new BuildError(`the error '${this.text}' was expected, but the block gave '${error.message}'`, {
      span: error.blame.span ?? span,
    });
  }
}

const EXPECT_ERROR = signature({
  doc: 'After `testcase`, demands that the block up to `endtestcase` fails with this message. Meson has it only in its own test suite.',
  positional: { message: str },
  keywords: {
    how: choice('literal', 're').default('literal').doc("With `'re'`, the message is a pattern for the error's start."),
  },
  returns: 'expected_error',
});

export class TestcaseFunctions {
  @typedKwargs(EXPECT_ERROR)
  expectError(call: BuiltinCall, { message, how }: Args<typeof EXPECT_ERROR>): ExpectedError {
    if (call.build.host.env['MESON_RUNNING_IN_PROJECT_TESTS'] === undefined) call.usesExtension('expect_error()');
    return new ExpectedError(message, how === 're' ? compilePythonRegex(message) : undefined);
  }
}
