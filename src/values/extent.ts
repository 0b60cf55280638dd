import type { BuildError, Span } from '../diagnostics/diagnostic.js';
import { tooManyItems, MAX_DEPTH, MAX_ITEMS, MAX_TEXT, pastLimit } from './limits.js';
import { isDict, isList, type Dict, type List, type Value } from './value.js';

/** Below this, measuring a nested value again costs less than remembering it. */
const WORTH_REMEMBERING = 16;
/** A value that stands inside another is never changed again, so its extent holds for good. */
const remembered = new WeakMap<List | Dict, Extent>();

/**
 * How much there is to an array or a dictionary, with a shared part counted each time that it occurs. Whatever walks
 * a value takes time, memory and stack in step with this, so it is checked when the value is made.
 */
class Extent {
  private items = 0;
  private text = 0;
  private depth = 1;

  get isWithinLimits(): boolean {
    return this.items <= MAX_ITEMS && this.text <= MAX_TEXT && this.depth <= MAX_DEPTH;
  }

  add(member: Value, key = ''): void {
    this.items++;
    this.text += key.length;
    if (typeof member === 'string') this.text += member.length;
    else if (typeof member === 'bigint') this.text += member.toString(16).length;
    else if (typeof member === 'object' && (isList(member) || isDict(member))) this.addNested(member);
  }

  addMembers(container: List | Dict): this {
    if (isList(container)) for (const member of container) this.add(member);
    else container.forEach((member, key) => this.add(member, key));
    return this;
  }

  private addNested(container: List | Dict): void {
    let inner = remembered.get(container);
    if (!inner) {
      inner = new Extent().addMembers(container);
      if (inner.items > WORTH_REMEMBERING) remembered.set(container, inner);
    }
    this.items += inner.items;
    this.text += inner.text;
    this.depth = Math.max(this.depth, inner.depth + 1);
  }

  check(span?: Span): void {
    if (this.isWithinLimits) return;
    throw span ? this.excess().locate(span) : this.excess();
  }

  private excess(): BuildError {
    if (this.items > MAX_ITEMS) return tooManyItems();
    if (this.depth > MAX_DEPTH) return pastLimit('arrays and dictionaries cannot nest more than', MAX_DEPTH, 'deep');
    return pastLimit('an array or dictionary cannot hold more than', MAX_TEXT, 'characters of text');
  }
}

/** Refuses a new array or dictionary that is past a limit. */
export function withinLimits<T extends List | Dict>(container: T, span?: Span): T {
  new Extent().addMembers(container).check(span);
  return container;
}

/** Does `+` without a copy, on an array or a dictionary that nothing else refers to. */
export class Growth {
  private extent: Extent;

  constructor(private readonly container: List | Dict) {
    this.extent = new Extent().addMembers(container);
  }

  /** Gives `false`, and does nothing, if the addition is of a type that cannot be added. */
  extend(addition: Value): boolean {
    const { container } = this;
    if (isList(container)) {
      if (isList(addition)) for (const item of addition) this.append(container, item);
      else this.append(container, addition);
    } else if (isDict(addition)) addition.forEach(this.put);
    else return false;
    if (!this.extent.isWithinLimits) this.recount();
    return true;
  }

  /** As `extend`, with a dictionary of one entry. */
  set(key: string, item: Value): boolean {
    if (Array.isArray(this.container)) return false;
    this.put(item, key);
    if (!this.extent.isWithinLimits) this.recount();
    return true;
  }

  private recount(): void {
    // The running count still holds the values that were replaced, so only a new one can tell.
    this.extent = new Extent().addMembers(this.container);
    this.extent.check();
  }

  private append(list: List, item: Value): void {
    (list as Value[]).push(item);
    this.extent.add(item);
  }

  private readonly put = (item: Value, key: string): void => {
    (this.container as Map<string, Value>).set(key, item);
    this.extent.add(item, key);
  };
}
