import { BuildError } from '../../diagnostics/diagnostic.js';
import type { Pending } from '../../toolchain/checks/check.js';
import type { BuiltinCall } from '../call.js';
import { requirementOf, type FeatureOption } from '../project/feature-option.js';

export interface Question {
  /** The line of output, up to its answer. An empty one is not printed. */
  readonly label: string;
  /** The error for a negative answer to a required check. */
  readonly refusal: string;
  readonly required: boolean | FeatureOption;
}

export const SEE_LOG = "the compiler's output is in meson-logs/meson-log.txt in the build folder";

/** Whether a disabled feature spares the check. If so, this says it. */
export function isSkipped(call: BuiltinCall, label: string, required: boolean | FeatureOption): boolean {
  const { disabled, feature } = requirementOf(required);
  if (disabled && label !== '') call.build.reporter.status(`${label} skipped: feature ${feature} disabled`);
  return disabled;
}

/** Runs a check with a yes or no answer, prints that, and applies `required`. */
export function verdict(call: BuiltinCall, question: Question, start: () => Pending<boolean>): boolean {
  const { label, refusal, required } = question;
  if (isSkipped(call, label, required)) return false;
  const answer = start().wait();
  if (label !== '') call.build.reporter.result(label, answer);
  if (!answer && requirementOf(required).required) throw new BuildError(refusal, { notes: [SEE_LOG] });
  return answer;
}
