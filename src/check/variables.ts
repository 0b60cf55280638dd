import { ANY, canBe, HOLE, union, type Shape } from './shape.js';

/** What one way through the code has assigned. */
export type Changes = ReadonlyMap<string, Shape | undefined>;

/**
 * The variables that may exist at a place. A branch is read, undone, and then merged with the others, which costs only
 * as much as the branches assign. A name with holes stands for the variables whose names were computed.
 */
export class Variables {
  private readonly shapes = new Map<string, Shape | undefined>();
  private readonly patterns = new Set<string>();
  private readonly trail: (readonly [name: string, before: Shape | undefined])[] = [];

  get(name: string): Shape | undefined {
    const shape = this.shapes.get(name);
    if (shape) return shape;
    for (const pattern of this.patterns) if (this.shapes.get(pattern) && canBe(pattern, name)) return ANY;
    return undefined;
  }

  names(): string[] {
    return [...this.shapes].flatMap(([name, shape]) => (shape && !name.includes(HOLE) ? [name] : []));
  }

  set(name: string, shape: Shape | undefined): void {
    if (name.includes(HOLE)) this.patterns.add(name);
    this.trail.push([name, this.shapes.get(name)]);
    this.shapes.set(name, shape);
  }

  /** Assigns to a variable that may be the one that is meant, or may not. */
  maybeSet(name: string, shape: Shape): void {
    const before = this.shapes.get(name);
    this.set(name, before ? union([before, shape]) : shape);
  }

  /** From here on, any variable may exist. */
  open(): void {
    this.set(HOLE, ANY);
  }

  mark(): number {
    return this.trail.length;
  }

  changesSince(mark: number): Changes {
    return new Map(this.trail.slice(mark).map(([name]) => [name, this.shapes.get(name)]));
  }

  /** Goes back to a mark, and gives what it undid. */
  undo(mark: number): Changes {
    const changes = this.changesSince(mark);
    for (const [name, before] of this.trail.splice(mark).reverse()) this.shapes.set(name, before);
    return changes;
  }

  /** Goes on from where these ways meet. A variable exists if it does on any of them. */
  merge(ways: readonly Changes[]): void {
    const assigned = new Map<string, (Shape | undefined)[]>();
    for (const way of ways) {
      for (const [name, shape] of way) {
        const shapes = assigned.get(name);
        if (shapes) shapes.push(shape);
        else assigned.set(name, [shape]);
      }
    }
    for (const [name, shapes] of assigned) {
      if (shapes.length < ways.length) shapes.unshift(this.get(name));
      const possible = shapes.filter((shape) => shape !== undefined);
      this.set(name, possible.length > 0 ? union(possible) : undefined);
    }
  }
}
