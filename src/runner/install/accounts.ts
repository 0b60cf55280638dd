import type { Host } from '../../host/host.js';

type Database = 'passwd' | 'group';

/** Turns the names of users and groups into numbers. */
export class Accounts {
  private readonly known = new Map<string, number | undefined>();

  constructor(private readonly host: Host) {}

  /** Gives -1 when no account is named, and `undefined` for a name that the system does not have. */
  idOf(database: Database, account: string | number | undefined): number | undefined {
    if (typeof account !== 'string') return account ?? -1;
    const key = `${database}:${account}`;
    if (!this.known.has(key)) this.known.set(key, this.lookUp(database, account));
    return this.known.get(key);
  }

  private lookUp(database: Database, name: string): number | undefined {
    const { stdout, startError } = this.host.run({ argv: ['getent', database, '--', name] });
    const table = startError ? new TextDecoder().decode(this.host.readFile(`/etc/${database}`)) : stdout;
    const row = table.split('\n').find((line) => line.startsWith(`${name}:`));
    return row === undefined ? undefined : Number(row.split(':')[2]);
  }
}
