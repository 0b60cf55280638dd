// The checks of what a compiler accepts: arguments, link arguments and attributes.

import { hasArguments, hasLinkArguments } from '../../toolchain/checks/arguments.js';
import { hasFunctionAttribute } from '../../toolchain/checks/attributes.js';
import type { Pending } from '../../toolchain/checks/check.js';
import type { Prober } from '../../toolchain/checks/prober.js';
import { LANGUAGES } from '../../toolchain/languages.js';
import type { BuiltinCall } from '../call.js';
import type { FeatureOption } from '../project/feature-option.js';
import { verdict } from './verdict.js';

type Subject = 'arguments' | 'link arguments' | 'function attribute';

/** Asks one compiler, for one call, about words of one kind. */
export class SupportCheck {
  constructor(
    private readonly call: BuiltinCall,
    private readonly prober: Prober,
    private readonly subject: Subject,
  ) {}

  together(words: readonly string[], required: boolean | FeatureOption): boolean {
    return this.conclude(words, required, () => this.start(words));
  }

  /** All the checks run side by side. `onRefused` hears of each word that is left out. */
  supported(words: readonly string[], required = false, onRefused?: (refusal: string) => void): string[] {
    const checks = words.map((word) => ({ word, check: this.start([word]) }));
    return checks.flatMap(({ word, check }) => {
      if (this.conclude([word], required, () => check)) return [word];
      onRefused?.(this.refusal([word]));
      return [];
    });
  }

  /** The first is usually it, so the others are tried only when it is not. */
  first(words: readonly string[]): string[] {
    const found = words.find((word) => this.together([word], false));
    return found === undefined ? [] : [found];
  }

  private start(words: readonly string[]): Pending<boolean> {
    if (this.subject === 'function attribute') return hasFunctionAttribute(this.prober, words[0] ?? '');
    if (this.subject === 'link arguments') return hasLinkArguments(this.prober, words);
    for (const word of words.filter((given) => given.startsWith('-Wl,'))) {
      this.call.warn(`'${word}' is for the linker, which this check does not run`, {
        notes: ['use has_link_argument() or one of its kin'],
      });
    }
    return hasArguments(this.prober, words);
  }

  private get languageName(): string {
    return LANGUAGES[this.prober.compiler.language].displayName;
  }

  private refusal(words: readonly string[]): string {
    const noun = words.length === 1 ? this.subject.replace(/s$/, '') : this.subject;
    return `the ${this.languageName} compiler does not support the ${noun} '${words.join(' ')}'`;
  }

  private conclude(
    words: readonly string[],
    required: boolean | FeatureOption,
    start: () => Pending<boolean>,
  ): boolean {
    const label = `Compiler for ${this.languageName} supports ${this.subject} ${words.join(' ')}`;
    return verdict(this.call, { label, refusal: this.refusal(words), required }, start);
  }
}
