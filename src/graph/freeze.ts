/**
 * For a graph that leaves the library. kaon itself works on one that is not frozen yet, as V8 reads frozen arrays slowly.
 * What is frozen already is shared with a part that has been walked.
 */
export function deepFreeze<T extends object>(value: T): T {
  for (const member of Array.isArray(value) ? value : Object.values(value)) {
    if (typeof member === 'object' && !Object.isFrozen(member)) deepFreeze(member as object);
  }
  return Object.freeze(value);
}
