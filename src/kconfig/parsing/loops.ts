import { BuildError, type Note } from '../../diagnostics/diagnostic.js';
import { forEachSymbol, spell } from '../expression.js';
import { spanOf, type Entry, type Expression, type KconfigSymbol, type Place } from '../model.js';

type Visit = (needed: Expression | undefined, relation: string, place: Place) => void;

function visitNeeds(symbol: KconfigSymbol, visit: Visit): void {
  for (const entry of symbol.entries) {
    visit(entry.promptCondition, 'has a prompt that depends on', entry);
    for (let block: Entry | undefined = entry; block; block = block.parent) {
      if (block.kind === 'choice' && block !== entry) {
        if (block.symbol !== symbol.choice) visit(block.symbol, 'is inside', entry);
      }
      if (block.dependsOn) visit(block.dependsOn, 'depends on', block);
      if (block.visibleIf && entry.prompt !== undefined) visit(block.visibleIf, 'is visible only with', block);
    }
    for (const property of entry.properties) {
      if (property.kind === 'range') visit(property.condition, 'has a range that depends on', property);
      if (property.kind !== 'default') continue;
      visit(property.condition, 'has a default that depends on', property);
      if (!symbol.members) visit(property.value, 'takes its default from', property);
    }
  }
  for (const property of symbol.raisedBy) {
    const isSelect = property.kind === 'select';
    visit(property.entry.symbol, isSelect ? 'is selected by' : 'is implied by', property);
    visit(property.condition, isSelect ? 'is selected depending on' : 'is implied depending on', property);
  }
}

/** A choice and its members get their values together, so they count as one. */
function groupOf(symbol: KconfigSymbol): KconfigSymbol {
  return symbol.choice ?? symbol;
}

function stepBetween(from: KconfigSymbol, to: KconfigSymbol): Note {
  const steps: Note[] = [];
  const name = (symbol: KconfigSymbol): string => spell(symbol) + (symbol.choice ? ` of ${spell(symbol.choice)}` : '');
  for (const symbol of [from, ...(from.members ?? [])]) {
    visitNeeds(symbol, (needed, relation, place) =>
      forEachSymbol(needed, (other) => {
        if (groupOf(other) === to)
          steps.push({ message: `${name(symbol)} ${relation} ${name(other)}`, span: spanOf(place) });
      }),
    );
  }
  return steps[0] ?? { message: `${spell(from)} needs ${spell(to)}` };
}

function loopError(chain: readonly KconfigSymbol[], first: KconfigSymbol): BuildError {
  const notes = chain.map((symbol, index) => stepBetween(symbol, chain[index + 1] ?? first));
  const names = [...chain, first].map((symbol) => spell(symbol));
  return new BuildError(`dependency loop: ${names.join(' -> ')}`, {
    span: first.entries[0] && spanOf(first.entries[0]),
    notes,
  });
}

const OPEN = 1;
const DONE = 2;

/** Puts each symbol after those that it needs, so that evaluating them in turn never recurses far. A loop is an error. */
export function dependencyOrder(defined: readonly KconfigSymbol[], symbolCount: number): KconfigSymbol[] {
  const order: KconfigSymbol[] = [];
  const states = new Uint8Array(symbolCount);
  const path: KconfigSymbol[] = [];
  // `undefined` marks where the needs of the last symbol of the path begin.
  const waiting: (KconfigSymbol | undefined)[] = defined.map(groupOf).reverse();
  const add = (needed: KconfigSymbol): void => {
    const group = groupOf(needed);
    if (states[group.id] !== DONE && group.entries.length > 0) waiting.push(group);
  };
  const visit: Visit = (needed) => forEachSymbol(needed, add);
  while (waiting.length > 0) {
    const symbol = waiting.pop();
    const finished = symbol ? undefined : path.pop();
    if (finished) {
      states[finished.id] = DONE;
      order.push(finished);
      if (finished.members) order.push(...finished.members);
    }
    if (!symbol || states[symbol.id] === DONE) continue;
    if (states[symbol.id] === OPEN) throw loopError(path.slice(path.indexOf(symbol)), symbol);
    states[symbol.id] = OPEN;
    path.push(symbol);
    waiting.push(undefined);
    visitNeeds(symbol, visit);
    if (symbol.members) for (const member of symbol.members) visitNeeds(member, visit);
  }
  return order;
}
