import { forEachSymbol } from '../expression.js';
import type { Entry, KconfigSymbol } from '../model.js';

function mentions(entry: Entry, symbol: KconfigSymbol | undefined): boolean {
  let found = false;
  for (const condition of [entry.dependsOn, entry.promptCondition]) {
    forEachSymbol(condition, (other) => (found ||= other === symbol));
  }
  return found;
}

/** An entry that depends on the option above it is a sub-option of that one, and no alternative to it. */
function alternativesIn(block: Entry): KconfigSymbol[] {
  const above: KconfigSymbol[] = [];
  return block.children.flatMap((entry) => {
    while (above.length > 0 && !mentions(entry, above.at(-1))) above.pop();
    const isSubOption = above.length > 0;
    if (entry.kind === 'if') return isSubOption ? [] : alternativesIn(entry);
    if (!entry.symbol || entry.kind === 'choice') return [];
    above.push(entry.symbol);
    return isSubOption ? [] : [entry.symbol];
  });
}

/** Finds the members of a choice. It and they take their type from each other, where they have none. */
export function assignMembers(choice: KconfigSymbol): void {
  const members = [...new Set(choice.entries.flatMap(alternativesIn))].filter((member) => !member.choice);
  choice.members = members;
  choice.type ??= members.find(({ type }) => type)?.type;
  for (const member of members) {
    member.choice = choice;
    member.type ??= choice.type;
  }
}
