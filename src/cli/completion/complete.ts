import { Command, type Option } from 'commander';
import type { Host } from '../../host/host.js';
import { spellOutFlags } from '../long-flags.js';
import type { SubcommandEntry } from '../subcommands/index.js';
import { after, offerOf, type Offer } from './offer.js';
import { valuesFor } from './values.js';

type Subcommands = Readonly<Record<string, SubcommandEntry>>;

/** What the words before the cursor have said. */
interface Reading {
  /** The subcommand, or its action once one is named. */
  command: Command;
  readonly operands: string[];
  folder?: string;
  /** The flag whose value comes next. */
  waiting?: Option;
  flagsEnded: boolean;
}

/** The flag that a word starts with, and its value if that is in the same word. */
function splitFlag({ options }: Command, word: string): { option?: Option; value?: string } {
  const [, flag, value] = /^(--[^=]+)(?:=(.*))?$/s.exec(word) ?? /^(-[^-])(.+)?$/s.exec(word) ?? [];
  const option = options.find(({ long, short }) => flag !== undefined && (flag === long || flag === short));
  return option?.required || option?.optional ? { option, value } : {};
}

function read(command: Command, words: readonly string[]): Reading {
  const reading: Reading = { command, operands: [], flagsEnded: false };
  for (const word of spellOutFlags(command, words)) {
    const { waiting } = reading;
    const isFlag = word.startsWith('-') && !reading.flagsEnded;
    reading.waiting = undefined;
    if (waiting && (waiting.required || !isFlag)) {
      if (waiting.short === '-C') reading.folder = word;
    } else if (isFlag) {
      const { option, value } = splitFlag(reading.command, word);
      if (value === undefined) reading.waiting = option;
      else if (option?.short === '-C') reading.folder = value;
      reading.flagsEnded = word === '--';
    } else {
      const action = reading.command.commands.find((each) => each.name() === word);
      if (action) reading.command = action;
      else reading.operands.push(word);
    }
  }
  return reading;
}

function flagsOf(command: Command): Offer {
  const options = command.createHelp().visibleOptions(command);
  return offerOf(
    'words',
    options.flatMap(({ long, short, description }) =>
      [long, short].flatMap((text) => (text === undefined ? [] : { text, description })),
    ),
  );
}

function completeWithin(host: Host, top: Command, words: readonly string[], typed: string): Offer {
  const { command, operands, folder, waiting, flagsEnded } = read(top, words);
  const values = (place: string, placeholder: string, choices: readonly string[] | undefined, text: string): Offer =>
    choices
      ? offerOf('words', choices)
      : valuesFor(`${top.name()} ${place}`, placeholder, { host, folder, operands, typed: text });
  const valuesOfFlag = ({ long, short, flags, argChoices }: Option, text: string): Offer =>
    values(long ?? short ?? '', /[<[]([\w=]+)/.exec(flags)?.[1] ?? '', argChoices, text);

  const isFlag = typed.startsWith('-') && !flagsEnded;
  if (waiting && (waiting.required || !isFlag)) return valuesOfFlag(waiting, typed);
  if (isFlag) {
    const { option, value } = splitFlag(command, typed);
    // Settings are written with no space, so a bare -D is the start of one.
    const text = value ?? (typed === '-D' ? '' : undefined);
    if (!option || text === undefined) return flagsOf(command);
    return after(typed.slice(0, typed.length - text.length), valuesOfFlag(option, text));
  }
  const actions = command.createHelp().visibleCommands(command);
  if (actions.length > 0) {
    return offerOf(
      'words',
      actions.map((action) => ({ text: action.name(), description: action.description() })),
    );
  }
  const last = command.registeredArguments.at(-1);
  const argument = command.registeredArguments[operands.length] ?? (last?.variadic ? last : undefined);
  return argument ? values(argument.name(), argument.name(), argument.argChoices, typed) : offerOf('words');
}

async function offerFor(host: Host, table: Subcommands, words: readonly string[], typed: string): Promise<Offer> {
  const [name, ...rest] = words;
  if (name === undefined || (name === 'help' && rest.length === 0)) {
    const listed = Object.entries(table).flatMap(([text, { summary }]) =>
      summary ? { text, description: summary } : [],
    );
    return offerOf('words', typed.startsWith('-') ? ['--help', '--version'] : [...listed, 'help']);
  }
  const entry = Object.hasOwn(table, name) ? table[name] : undefined;
  if (!entry) return offerOf('words');
  const command = new Command(name);
  (await entry.load()).subcommand.define(command);
  return completeWithin(host, command, rest, typed);
}

/** What may follow `words`, which come after `kaon`, and starts with `typed`. */
export async function complete(
  host: Host,
  table: Subcommands,
  words: readonly string[],
  typed: string,
): Promise<Offer> {
  const offer = await offerFor(host, table, words, typed);
  // The shells are told of one candidate a line.
  const fitting = offer.candidates.filter(({ text }) => (offer.kept + text).startsWith(typed) && !/\p{Cc}/u.test(text));
  return { ...offer, candidates: [...new Map(fitting.map((candidate) => [candidate.text, candidate])).values()] };
}
