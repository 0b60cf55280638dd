import { outOfBounds, toIndex } from '../../values/operators.js';
import { BuildObject, type Value } from '../../values/value.js';

/** What `range()` gives. Its numbers are made as they are asked for. */
export class RangeObject extends BuildObject {
  readonly typeName = 'range';

  constructor(
    private readonly start: number,
    private readonly stop: number,
    private readonly step: number,
  ) {
    super();
  }

  override itemAt(index: Value): Value {
    const length = Math.ceil((this.stop - this.start) / this.step);
    const position = toIndex(index, 'range');
    if (position < -length || position >= length) throw outOfBounds(position, 'range', length);
    return this.start + this.step * (Number(position) + (position < 0 ? length : 0));
  }

  /** As an array's. A loop takes this, as a round costs less than with `items`. */
  every(visit: (item: number) => boolean): void {
    for (let item = this.start; item < this.stop; item += this.step) if (!visit(item)) return;
  }

  override *items(): Iterable<Value> {
    for (let item = this.start; item < this.stop; item += this.step) yield item;
  }
}
