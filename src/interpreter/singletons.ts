/** One instance of each class for an owner, made when it is first asked for. */
export class Singletons<Owner> {
  private readonly instances = new Map<unknown, unknown>();

  constructor(private readonly owner: () => Owner) {}

  get<T>(kind: new (owner: Owner) => T): T {
    if (!this.instances.has(kind)) this.instances.set(kind, new kind(this.owner()));
    return this.instances.get(kind) as T;
  }
}
