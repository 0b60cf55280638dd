import { BuildError } from '../../diagnostics/diagnostic.js';
import type { Environment } from '../host.js';

function variable(env: Environment, name: string): string | undefined {
  return (env[name] ?? env[name.toUpperCase()]) || undefined;
}

function isExempt(url: URL, list: string): boolean {
  const port = url.port || (url.protocol === 'https:' ? '443' : '80');
  const names = [url.hostname, url.hostname.replace(/^\[|\]$/g, ''), `${url.hostname}:${port}`];
  return (list.toLowerCase().match(/[^\s,]+/g) ?? []).some((item) => {
    const domain = item.replace(/^\*?\./, '');
    return item === '*' || names.some((name) => name === domain || name.endsWith(`.${domain}`));
  });
}

/** The proxy that `http_proxy`, `https_proxy`, `all_proxy` and `no_proxy` choose for an address. */
export function proxyFor(url: URL, env: Environment): string | undefined {
  const name = [`${url.protocol.slice(0, -1)}_proxy`, 'all_proxy'].find((each) => variable(env, each));
  const given = name && variable(env, name);
  if (!given || isExempt(url, variable(env, 'no_proxy') ?? '')) return undefined;
  const proxy = given.includes('://') ? given : `http://${given}`;
  if (/^https?:/i.test(proxy) && URL.canParse(proxy)) return proxy;
  throw new BuildError(`${name} must be the address of an HTTP or HTTPS proxy`);
}
