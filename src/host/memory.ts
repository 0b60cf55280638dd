import { getHeapStatistics } from 'node:v8';

/** No heap is nearly full below this, and the size of the process is much cheaper to ask for. */
const SURELY_ENOUGH = 192 * 2 ** 20;

/** Whether so little of the heap is left that going on would soon end the process. */
export function isHeapNearlyFull(): boolean {
  if (process.memoryUsage.rss() < SURELY_ENOUGH) return false;
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  return used > 0.8 * limit;
}
