import { getHeapStatistics } from 'node:v8';

/** No heap is nearly full below this, and asking for the size of the process loads nothing. */
const SURELY_ENOUGH = 192 * 2 ** 20;
/** A look takes a system call, and little can be allocated in this time. */
const LOOK_INTERVAL_MS = 10;

export class HeapWatch {
  private lastLookMs = 0;

  /** Whether so little of the heap is left that going on would soon end the process. */
  isNearlyFull(): boolean {
    const nowMs = Date.now();
    if (Math.abs(nowMs - this.lastLookMs) < LOOK_INTERVAL_MS) return false;
    this.lastLookMs = nowMs;
    if (process.memoryUsage.rss() < SURELY_ENOUGH) return false;
    const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
    return used > 0.8 * limit;
  }
}
