import { readFileSync } from 'node:fs';
import { getHeapStatistics } from 'node:v8';

const MEBI = 2 ** 20;
/** No process is near its end below this, and asking for its size loads nothing. */
const SURELY_ENOUGH = 192 * MEBI;
/** What a step and the report of the error may still need. */
const RESERVE = 192 * MEBI;
/** A look takes system calls, and little can be allocated in this time. */
const LOOK_INTERVAL_MS = 10;

/** The bytes that are left under `ulimit -d` and `ulimit -v`, which V8 does not heed. */
function roomUnderUlimits(): number {
  try {
    const text = readFileSync('/proc/self/limits', 'latin1') + readFileSync('/proc/self/status', 'latin1');
    const numberAfter = (label: string): number => Number(new RegExp(`${label}\\s+(\\d+)`).exec(text)?.[1] ?? NaN);
    const rooms = [
      numberAfter('Max data size') - numberAfter('VmData:') * 1024,
      numberAfter('Max address space') - numberAfter('VmSize:') * 1024,
    ];
    return Math.min(...rooms.filter((room) => !Number.isNaN(room)));
  } catch {
    // Only Linux has these files.
    return Infinity;
  }
}

export class MemoryWatch {
  private lastLookMs = 0;

  /** Whether so little memory is left that going on would soon end the process. */
  isNearlyFull(): boolean {
    const nowMs = Date.now();
    if (Math.abs(nowMs - this.lastLookMs) < LOOK_INTERVAL_MS) return false;
    this.lastLookMs = nowMs;
    if (process.memoryUsage.rss() < SURELY_ENOUGH) return false;
    const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
    return used > 0.8 * limit || roomUnderUlimits() < RESERVE;
  }
}
