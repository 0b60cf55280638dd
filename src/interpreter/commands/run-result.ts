import type { ProcessResult } from '../../host/host.js';
import { signature, typedKwargs } from '../../values/signature.js';
import { BuildObject } from '../../values/value.js';

const RETURNCODE = signature({ doc: 'The exit status of the process.', returns: 'int' });
const STDOUT = signature({ doc: 'What the process wrote to standard output.', returns: 'str' });
const STDERR = signature({ doc: 'What the process wrote to standard error.', returns: 'str' });
const COMPILED = signature({
  doc: 'Whether the code compiled. If it did not, the other methods mean nothing.',
  returns: 'bool',
});

function withPlainNewlines(text: string): string {
  return text.replaceAll('\r\n', '\n');
}

/** What `run_command()` gives. */
export class RunResultObject extends BuildObject {
  readonly typeName = 'runresult';

  constructor(readonly result: ProcessResult) {
    super();
  }

  @typedKwargs(RETURNCODE)
  returncode(): number {
    return this.result.status;
  }

  @typedKwargs(STDOUT)
  stdout(): string {
    return withPlainNewlines(this.result.stdout);
  }

  @typedKwargs(STDERR)
  stderr(): string {
    return withPlainNewlines(this.result.stderr);
  }
}

/** What `compiler.run()` gives. There is no process when the code did not compile. */
export class CompilerRunResultObject extends RunResultObject {
  constructor(private readonly process: ProcessResult | undefined) {
    super(process ?? { status: 999, stdout: 'UNDEFINED', stderr: 'UNDEFINED' });
  }

  @typedKwargs(COMPILED)
  compiled(): boolean {
    return this.process !== undefined;
  }
}
