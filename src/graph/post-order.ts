/**
 * The ids that can be reached from one, each once and after all that it leads to, so that the root comes last.
 * A chain may be of any length, as there is no recursion.
 */
export function inPostOrder<Id>(root: Id, childrenOf: (id: Id) => readonly Id[]): Id[] {
  const ordered: Id[] = [];
  const seen = new Set<Id>();
  const pending = [{ id: root, isExpanded: false }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { id, isExpanded } = next;
    if (isExpanded) ordered.push(id);
    if (seen.has(id)) continue;
    seen.add(id);
    pending.push({ id, isExpanded: true });
    for (const child of childrenOf(id).toReversed()) pending.push({ id: child, isExpanded: false });
  }
  return ordered;
}
