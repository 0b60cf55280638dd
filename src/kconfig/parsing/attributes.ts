import { BuildError } from '../../diagnostics/diagnostic.js';
import { both } from '../expression.js';
import type { LineParser } from './line-parser.js';
import { spanOf, type Entry, type Expression, type KconfigSymbol, type Property, type SymbolType } from '../model.js';

/** What an attribute can do beyond its own entry. */
export interface AttributeContext {
  warn(message: string): void;
  setModules(symbol: KconfigSymbol): void;
  /** The value of an environment variable, as a constant. */
  variable(name: string): KconfigSymbol | undefined;
}

/** A line that belongs to the entry above it. */
export interface Attribute {
  readonly of: readonly Entry['kind'][];
  /** Starts at the token after the keyword. */
  read(line: LineParser, entry: Entry, context: AttributeContext): void;
}

const OPTIONS = ['config', 'menuconfig'] as const;
const SYMBOLS = [...OPTIONS, 'choice'] as const;

function symbolOf({ symbol }: Entry): KconfigSymbol {
  if (!symbol) throw new TypeError('expected the entry of a symbol');
  return symbol;
}

function setType(entry: Entry, type: SymbolType, context: AttributeContext): void {
  const symbol = symbolOf(entry);
  symbol.type ??= type;
  if (symbol.type !== type) context.warn(`${symbol.name} has the type ${symbol.type} already, so '${type}' is ignored`);
}

function readPrompt(line: LineParser, entry: Entry, context: AttributeContext): void {
  if (entry.prompt !== undefined) context.warn('this prompt replaces an earlier one of the same entry');
  entry.prompt = line.string('a prompt').trimStart();
  entry.promptCondition = line.optionalCondition();
}

function addProperty(
  line: LineParser,
  entry: Entry,
  kind: Property['kind'],
  number: number,
  value: Expression,
  upperBound?: KconfigSymbol,
): void {
  const property = {
    kind,
    entry,
    value,
    upperBound,
    condition: line.optionalCondition(),
    file: entry.file,
    line: number,
  };
  entry.properties.push(property);
  if ((kind === 'select' || kind === 'imply') && value.kind === 'symbol') value.raisedBy.push(property);
}

function readDefault(line: LineParser, entry: Entry): void {
  addProperty(line, entry, 'default', line.scanner.line, entry.kind === 'choice' ? line.name() : line.value());
}

function typeAttributes(type: SymbolType): [string, Attribute][] {
  const plain: Attribute = {
    of: type === 'bool' || type === 'tristate' ? SYMBOLS : OPTIONS,
    read(line, entry, context) {
      setType(entry, type, context);
      if (line.scanner.token !== 'end') readPrompt(line, entry, context);
    },
  };
  const withDefault: Attribute = {
    of: OPTIONS,
    read(line, entry, context) {
      setType(entry, type, context);
      readDefault(line, entry);
    },
  };
  return [
    [type, plain],
    [`def_${type}`, withDefault],
  ];
}

function raising(kind: 'select' | 'imply'): Attribute {
  return { of: OPTIONS, read: (line, entry) => addProperty(line, entry, kind, line.scanner.line, line.name()) };
}

function readOption(line: LineParser, entry: Entry, context: AttributeContext): void {
  if (line.acceptKeyword('modules')) return context.setModules(symbolOf(entry));
  if (!line.acceptKeyword('env')) throw line.expected("'modules' or 'env'", 'kaon supports no other option');
  if (!line.accept('=')) throw line.expected("'='");
  const name = line.string('the name of a variable');
  symbolOf(entry).variable = name;
  const value = context.variable(name);
  if (value) addProperty(line, entry, 'default', line.scanner.line, value);
  else context.warn(`the environment variable ${name} is not set`);
}

const HELP: Attribute = {
  of: SYMBOLS,
  read(line, entry) {
    line.end();
    if (entry.help !== '') {
      throw new BuildError('this entry has a help text already', {
        notes: [{ message: 'the entry', span: spanOf(entry) }],
      });
    }
    entry.help = line.scanner.helpText();
  },
};

export const ATTRIBUTES: ReadonlyMap<string, Attribute> = new Map<string, Attribute>([
  ...(['bool', 'tristate', 'string', 'int', 'hex'] as const).flatMap(typeAttributes),
  ['prompt', { of: SYMBOLS, read: readPrompt }],
  ['default', { of: SYMBOLS, read: readDefault }],
  ['select', raising('select')],
  ['imply', raising('imply')],
  [
    'range',
    {
      of: OPTIONS,
      read: (line, entry) => addProperty(line, entry, 'range', line.scanner.line, line.operand(), line.operand()),
    },
  ],
  [
    'depends',
    {
      of: [...SYMBOLS, 'menu', 'comment'],
      read(line, entry) {
        line.keyword('on');
        entry.dependsOn = both(entry.dependsOn, line.condition());
      },
    },
  ],
  [
    'visible',
    {
      of: ['menu'],
      read(line, entry) {
        const condition = line.optionalCondition();
        if (condition) entry.visibleIf = both(entry.visibleIf, condition);
      },
    },
  ],
  ['optional', { of: ['choice'], read: (_line, entry) => void (symbolOf(entry).isOptional = true) }],
  ['modules', { of: OPTIONS, read: (_line, entry, context) => context.setModules(symbolOf(entry)) }],
  ['option', { of: OPTIONS, read: readOption }],
  ['help', HELP],
  ['---help---', HELP],
]);
