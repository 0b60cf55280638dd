// What the scripts of the shells ask, and the lines that they get. People save those scripts, so neither may change.

import { BuildError } from '../../diagnostics/diagnostic.js';
import { splitWords } from '../../host/shell-words.js';
import type { Offer } from './offer.js';

type Completer = (words: readonly string[], typed: string) => Promise<Offer>;

/** How text is written, by the quote that is open. */
const ESCAPES = {
  '': (text: string): string => text.replace(/[^\w@%+=:,./\u0080-\uffff-]/g, '\\$&'),
  "'": (text: string): string => text.replaceAll("'", "'\\''"),
  '"': (text: string): string => text.replace(/["\\$`]/g, '\\$&').replaceAll('!', '"\\!"'),
};

interface UnfinishedLine {
  readonly words: readonly string[];
  readonly typed: string;
  readonly openQuote: keyof typeof ESCAPES;
}

function splitUnfinished(line: string): UnfinishedLine {
  for (const openQuote of ['', "'", '"'] as const) {
    try {
      // One more letter makes a last word, even after a space.
      const words = splitWords(`${line}x${openQuote}`);
      return { words: words.slice(0, -1), typed: words.at(-1)?.slice(0, -1) ?? '', openQuote };
    } catch (error) {
      if (!(error instanceof BuildError)) throw error;
    }
  }
  return { words: [], typed: '', openQuote: '' };
}

/** Bash breaks words at `=` and `:`, so it gives the whole line, and the end of it that a candidate will replace. */
async function answerBash([line = '', replaced = '']: readonly string[], complete: Completer): Promise<string[]> {
  const { words, typed, openQuote } = splitUnfinished(line);
  const { kind, kept, candidates } = await complete(words.slice(1), typed);
  const { length } = splitUnfinished(line.slice(0, line.length - replaced.length)).typed;
  return [kind, ...candidates.map(({ text }) => ESCAPES[openQuote]((kept + text).slice(length)))];
}

/** Zsh gives the words unquoted, and quotes the candidates itself. */
async function answerZsh(words: readonly string[], complete: Completer): Promise<string[]> {
  const { kind, kept, candidates } = await complete(words.slice(0, -1), words.at(-1) ?? '');
  const lines = candidates.map(({ text, description }) => {
    const name = text.replace(/[\\:]/g, '\\$&');
    return description ? `${name}:${description.replace(/\s+/g, ' ')}` : name;
  });
  return [kind, String([...kept].length), ...lines];
}

export const SHELLS = { bash: answerBash, zsh: answerZsh };
