/** One of `count` shares of a list, for one of as many machines. `index` counts from 1. */
export interface Slice {
  readonly index: number;
  readonly count: number;
}

/** Items are dealt out in turn, so that slow neighbours go to different slices. */
export function isInSlice(position: number, slice: Slice | undefined): boolean {
  return slice === undefined || position % slice.count === slice.index - 1;
}
