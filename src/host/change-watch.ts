import type { Host } from './host.js';

/** Hears of a change before it is made. There is no path for a command, which may change any file. */
export type ChangeListener = (path?: string, isNewFolder?: boolean) => void;

/** The same host, but whatever may change a file is announced first. Pooled processes only read. */
export function watchChanges(host: Host, announce: ChangeListener): Host {
  const atPath = (path: unknown): void => announce(String(path));
  const anywhere = (): void => announce();
  const announcers: Partial<Record<string | symbol, (first: unknown) => void>> = {
    writeFile: atPath,
    touch: atPath,
    remove: atPath,
    makeSymlink: atPath,
    makeDirectory: (path) => announce(String(path), true),
    rename: anywhere,
    run: anywhere,
  };
  const methods = new Map<string | symbol, unknown>();
  return new Proxy(host, {
    get(target, name): unknown {
      const known = methods.get(name);
      if (known) return known;
      const member: unknown = Reflect.get(target, name);
      if (typeof member !== 'function') return member;
      const before = Object.hasOwn(announcers, name) ? announcers[name] : undefined;
      const method = (...args: unknown[]): unknown => {
        before?.(args[0]);
        return member.apply(target, args);
      };
      methods.set(name, method);
      return method;
    },
  });
}
