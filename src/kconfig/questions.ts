import { valueFor, type Assignment } from './assignments.js';
import { Configuration } from './configuration.js';
import { quote } from './expression.js';
import { forEachEntry, letterOf, M, N, Y, type Entry, type KconfigSymbol, type KconfigTree } from './model.js';

export interface Interviewer {
  /** Gives the answer, which is empty for the default. */
  ask(question: string): string;
  say(text: string): void;
}

/** What an answer assigns, as a symbol and a value in the form of `.config`. */
type Answer = readonly [KconfigSymbol, string];

interface Question {
  readonly text: string;
  /** Gives `undefined` for an answer that is not allowed. */
  read(answer: string): Answer | undefined;
}

function choiceQuestion(configuration: Configuration, choice: KconfigSymbol, prompt: string): Question | undefined {
  const members = (choice.members ?? []).filter((member) => configuration.of(member).visibility === Y);
  const { selection } = configuration.of(choice);
  if (!selection || members.length < 2 || members.every((member) => configuration.wishes.has(member))) return undefined;
  const lines = members.map((member, index) => {
    const label = member.entries.find((entry) => entry.prompt !== undefined)?.prompt;
    return `${member === selection ? '>' : ' '} ${index + 1}. ${label} (${member.name})`;
  });
  return {
    text: [prompt, ...lines, `choice [1-${members.length}/?] `].join('\n'),
    read(answer) {
      const member = members[Number(answer) - 1];
      return member && [member, 'y'];
    },
  };
}

function optionQuestion(configuration: Configuration, symbol: KconfigSymbol, prompt: string): Question | undefined {
  const { visibility, floor, level, text } = configuration.of(symbol);
  const { type, name } = symbol;
  if (!type || visibility <= floor || configuration.wishes.has(symbol) || (symbol.choice && visibility === Y))
    return undefined;
  if (type === 'bool' || type === 'tristate') {
    const allowed = [N, M, Y].filter(
      (one) => one >= floor && one <= visibility && configuration.fit(symbol, one) === one,
    );
    const shown = allowed.map((one) => (one === level ? letterOf(one).toUpperCase() : letterOf(one)));
    return {
      text: `${prompt} (${name}) [${shown.join('/')}/?] `,
      read(answer) {
        const letter = answer.charAt(0).toLowerCase();
        return allowed.map(letterOf).includes(letter) ? [symbol, letter] : undefined;
      },
    };
  }
  const range = configuration.rangeOf(symbol);
  const limits = range ? `, ${configuration.of(range.low).text} to ${configuration.of(range.high).text}` : '';
  return {
    text: `${prompt} (${name}${limits}) [${text}] `,
    read(answer) {
      if (type === 'string') return [symbol, quote(answer)];
      return valueFor(type, answer) === undefined || configuration.boundPassed(symbol, answer)
        ? undefined
        : [symbol, answer];
    },
  };
}

function pose(question: Question, entry: Entry, interviewer: Interviewer): Answer | undefined {
  for (;;) {
    const text = interviewer.ask(question.text).trim();
    if (text === '') return undefined;
    const answer = text === '?' ? undefined : question.read(text);
    if (answer) return answer;
    interviewer.say(text === '?' ? entry.help.trimEnd() || 'It has no help text.' : `'${text}' is not allowed here.`);
  }
}

/** Asks about each option that can be changed and that no line sets, as `oldconfig` does. */
export function askAboutNewOptions(
  tree: KconfigTree,
  given: readonly Assignment[],
  interviewer: Interviewer,
): Configuration {
  let configuration = new Configuration(tree, given);
  const asked = new Set<KconfigSymbol>();
  // An answer may bring up an option that stands earlier in the files.
  for (let count = -1; count < asked.size;) {
    count = asked.size;
    forEachEntry(tree.root, (entry) => {
      const { symbol, prompt, file, line } = entry;
      if (!symbol || prompt === undefined || asked.has(symbol)) return;
      const question = (symbol.members ? choiceQuestion : optionQuestion)(configuration, symbol, prompt);
      if (!question) return;
      asked.add(symbol);
      const answer = pose(question, entry, interviewer);
      if (answer)
        configuration = new Configuration(tree, [
          ...configuration.assignments,
          { name: answer[0].name, text: answer[1], file, line },
        ]);
    });
  }
  return configuration;
}
