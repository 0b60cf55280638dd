import type { Host } from './host.js';

/** Hears of a change before it is made. There is no path for a command, which may change any file. */
export type ChangeListener = (path?: string, isNewFolder?: boolean) => void;

type Hooks = Partial<Record<keyof Host, (first: unknown) => void>>;

/** The same host, with something done before some of its methods. */
function withHooks(host: Host, hooks: Hooks): Host {
  const methods = new Map<string | symbol, unknown>();
  return new Proxy(host, {
    get(target, name): unknown {
      const known = methods.get(name);
      if (known) return known;
      const member: unknown = Reflect.get(target, name);
      if (typeof member !== 'function') return member;
      const hook = Object.hasOwn(hooks, name) ? hooks[name as keyof Host] : undefined;
      const method = (...args: unknown[]): unknown => {
        hook?.(args[0]);
        return member.apply(target, args);
      };
      methods.set(name, method);
      return method;
    },
  });
}

function changeHooks(announce: ChangeListener): Hooks {
  const atPath = (path: unknown): void => announce(String(path));
  const anywhere = (): void => announce();
  return {
    writeFile: atPath,
    touch: atPath,
    remove: atPath,
    makeSymlink: atPath,
    makeDirectory: (path) => announce(String(path), true),
    rename: anywhere,
    run: anywhere,
  };
}

/** The same host, but whatever may change a file is announced first. Pooled processes only read. */
export function watchChanges(host: Host, announce: ChangeListener): Host {
  return withHooks(host, changeHooks(announce));
}

/** The same host, but each file that is read is announced first. */
export function watchReads(host: Host, announce: (path: string) => void): Host {
  return withHooks(host, { readFile: (path) => announce(String(path)) });
}

/** A host that reads this one's files, and throws `refusal` at all else. */
export function readOnly(host: Host, refusal: Error): Host {
  const refuse = (): never => {
    throw refusal;
  };
  return withHooks(host, { ...changeHooks(refuse), start: refuse, filter: refuse, download: refuse, lock: refuse });
}
