import { onSubprojectAttempt, type Call } from '../../interpreter/module-api.js';

/** What the module has made, by key. An optional subproject that fails takes its entries with it, as it does its targets. */
export class Ledger<T> {
  private readonly entries = new Map<string, T>();
  private watching = false;

  get(key: string): T | undefined {
    return this.entries.get(key);
  }

  values(): T[] {
    return [...this.entries.values()];
  }

  add(call: Call, key: string, value: T): T {
    if (!this.watching) onSubprojectAttempt(call, () => this.checkpoint());
    this.watching = true;
    this.entries.set(key, value);
    return value;
  }

  private checkpoint(): () => void {
    const { size } = this.entries;
    return () => {
      for (const key of [...this.entries.keys()].slice(size)) this.entries.delete(key);
    };
  }
}
