import type { Host } from '../../interpreter/module-api.js';
import type { Feature, TestCode } from './feature.js';
import { argumentsOf, byInterest, withImplied } from './implication.js';
import type { Probes } from './probes.js';

/** Arguments that name no file or folder. */
const PLAIN_ARGUMENT = /^-[mDU][\w.,+=-]+$/;
/** Any way to take in a file, other than `#include <name.h>`. */
const OTHER_INPUT = /\b(?:include(?!\s*<\w[\w/]*\.h>)|__has_include|embed|incbin)/;

/** Whether the answer rests on the program and the compiler alone, and so on no file that setup may yet write. */
function standsAlone(host: Host, code: TestCode): boolean {
  if (typeof code === 'string') return code !== '' && !OTHER_INPUT.test(code);
  const bytes = code.built ? undefined : host.readFile(code.path);
  return bytes !== undefined && standsAlone(host, Buffer.from(bytes).toString());
}

/**
 * A project that tests a feature which builds on another is most often climbing a ladder, one call for each rung. This
 * starts the programs of the next rungs, one for each processor, so that they compile side by side. A program that is
 * never asked for leaves no trace, and one that has changed by then is a new question.
 */
export function lookAhead(host: Host, probes: Probes, asked: readonly Feature[], known: readonly Feature[]): void {
  const [rung, ...others] = asked;
  if (!rung || others.length > 0 || rung.implies.length === 0) return;
  const ladder = new Set([rung]);
  for (const feature of known) if (feature.implies.some((lower) => ladder.has(lower))) ladder.add(feature);
  const next = byInterest(ladder)
    .filter(({ interest, fromCatalog }) => interest > rung.interest && !fromCatalog)
    .map((feature) => ({ feature, needs: [...withImplied([feature])] }))
    .filter(({ needs }) => needs.every(({ disable }) => disable === ''));
  for (const { feature, needs } of next.slice(0, host.cpuCount)) {
    const args = argumentsOf(needs);
    if (!args.every((argument) => PLAIN_ARGUMENT.test(argument))) continue;
    for (const code of [feature.testCode, ...feature.extraTests.values()])
      if (standsAlone(host, code)) probes.startProgram(code, args, false);
  }
}
