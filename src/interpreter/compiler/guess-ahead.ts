import type { Pending } from '../../toolchain/checks/check.js';
import type { Prober } from '../../toolchain/checks/prober.js';
import type { BuiltinCall } from '../call.js';
import { Evaluator } from '../language/evaluator.js';

/** Starts the check for a name and, in a loop over names, for the next ones too, so that all cores have work. */
export function askAhead<T>(
  call: BuiltinCall,
  { site }: Prober,
  name: string,
  start: (name: string) => Pending<T>,
): Pending<T> {
  const asked = start(name);
  const guesses = call.scope.state
    .get(Evaluator)
    .openLoop?.guessNext(name, site.host.cpuCount, site.scheduler.forgetGuesses);
  for (const guess of guesses ?? []) site.scheduler.guess(() => start(guess));
  return asked;
}
