import { BuildError, type Span } from '../../diagnostics/diagnostic.js';
import { readText } from '../../host/text.js';
import { joinTexts } from '../../values/limits.js';
import { signature, typedKwargs, type Args } from '../../values/signature.js';
import { anything, bool, str } from '../../values/types.js';
import type { List } from '../../values/value.js';
import type { BuiltinCall } from '../call.js';
import { Budget } from './budget.js';
import { printValue } from './printing.js';

const PRINTS = { rest: anything, keepArrays: true } as const;

const MESSAGE = signature({ ...PRINTS, doc: 'Prints the values, with a space between them.' });
const DEBUG = signature({ ...PRINTS, doc: 'Writes the values to the log file alone.', since: '0.63.0' });
const WARNING = signature({ ...PRINTS, doc: 'Prints the values as a warning.', since: '0.44.0' });
const ERROR = signature({ ...PRINTS, doc: 'Stops with the values as the error.' });
const ASSERT = signature({
  doc: 'Stops with an error unless the condition holds. With no message, the error quotes the condition.',
  positional: { condition: bool, message: str.optional() },
});

/** `severalSince` is the version from which the function takes more than one value. */
function textOf(call: BuiltinCall, values: List, severalSince: string): string {
  if (values.length > 1) call.usesNewFeature(`${call.name}() with several arguments`, severalSince);
  const texts = values.map((value) => printValue(value, call.scope, call.span));
  return call.build.state.get(Budget).print(joinTexts(texts, ' '));
}

function sourceOf({ build }: BuiltinCall, { file, line, column, endLine, endColumn }: Span): string {
  const lines = (readText(build.host, file) ?? '').split('\n').slice(line - 1, endLine);
  const cut = lines.map((text, index) =>
    text.slice(index === 0 ? column : 0, line + index === endLine ? endColumn : undefined),
  );
  return cut.map((text) => text.trim()).join(' ');
}

export class MessageFunctions {
  @typedKwargs(MESSAGE)
  message(call: BuiltinCall, { rest }: Args<typeof MESSAGE>): void {
    call.build.reporter.message(textOf(call, rest, '0.54.0'));
  }

  @typedKwargs(DEBUG)
  debug(call: BuiltinCall, { rest }: Args<typeof DEBUG>): void {
    call.build.reporter.detail(`Debug: ${textOf(call, rest, '0.63.0')}`);
  }

  @typedKwargs(WARNING)
  warning(call: BuiltinCall, { rest }: Args<typeof WARNING>): void {
    call.warn(textOf(call, rest, '0.54.0'));
  }

  @typedKwargs(ERROR)
  error(call: BuiltinCall, { rest }: Args<typeof ERROR>): void {
    throw new BuildError(textOf(call, rest, '0.58.0') || 'error() was called');
  }

  @typedKwargs(ASSERT)
  assert(call: BuiltinCall, { condition, message }: Args<typeof ASSERT>): void {
    if (message === undefined) call.usesNewFeature('assert() with no message', '0.53.0');
    if (!condition) throw new BuildError(`assertion failed: ${message ?? sourceOf(call, call.spanOf(0))}`);
  }
}
