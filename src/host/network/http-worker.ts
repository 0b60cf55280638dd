import type * as Http from 'node:http';
import type * as Tls from 'node:tls';
import type { MessagePort } from 'node:worker_threads';

export interface HttpRequest {
  readonly url: string;
  readonly proxy?: string;
  /** Certificates to trust in place of Node's own. */
  readonly authorities?: string;
}

export interface HttpWorkerSetup extends HttpRequest {
  readonly port: MessagePort;
  /** Counts the events, so that the other thread can sleep on it. */
  readonly posted: Int32Array;
}

export type HttpEvent =
  | { readonly kind: 'head'; readonly status: number; readonly location?: string; readonly length?: number }
  | { readonly kind: 'data'; readonly data: Uint8Array }
  | { readonly kind: 'end' }
  | { readonly kind: 'error'; readonly message: string; readonly code?: string };

export interface NetworkModules {
  readonly http: Pick<typeof Http, 'request'>;
  readonly https: Pick<typeof Http, 'request'>;
  readonly tls: Pick<typeof Tls, 'connect'>;
}

/** Makes one GET request. It runs in a worker, from its source text, so it may use nothing outside itself. */
export function serveRequest({ http, https, tls }: NetworkModules, setup: HttpWorkerSetup): void {
  const { port, posted, authorities: ca } = setup;
  const post = (event: HttpEvent): void => {
    port.postMessage(event);
    Atomics.add(posted, 0, 1);
    Atomics.notify(posted, 0);
  };
  const fail = ({ message, code }: NodeJS.ErrnoException): void => post({ kind: 'error', message, code });
  const login = (header: string, { username, password }: URL): Record<string, string> =>
    username ? { [header]: `Basic ${btoa(unescape(`${username}:${password}`))}` } : {};
  const bareHost = ({ hostname }: URL): string => hostname.replace(/^\[|\]$/g, '');
  const send = (server: URL, options: Http.RequestOptions): Http.ClientRequest => {
    const name = bareHost(server);
    // Node would take the name in the certificate from the Host header, which is not a proxy's.
    const place = { host: name, port: server.port || undefined, ca, servername: /:|^[\d.]+$/.test(name) ? '' : name };
    return (server.protocol === 'https:' ? https : http)
      .request({ ...place, ...options })
      .on('error', fail)
      .on('response', (response) => {
        const { location, 'content-length': length } = response.headers;
        post({ kind: 'head', status: response.statusCode ?? 0, location, length: length ? Number(length) : undefined });
        response.on('data', (data: Buffer) => post({ kind: 'data', data: new Uint8Array(data) }));
        response.on('error', fail).on('end', () => post({ kind: 'end' }));
      })
      .end();
  };

  try {
    const url = new URL(setup.url);
    const path = url.pathname + url.search;
    const headers = { host: url.host, 'user-agent': 'kaon', accept: '*/*', ...login('authorization', url) };
    if (setup.proxy === undefined) return void send(url, { path, headers });
    const proxy = new URL(setup.proxy);
    const proxyLogin = login('proxy-authorization', proxy);
    if (url.protocol === 'http:') {
      return void send(proxy, { path: url.origin + path, headers: { ...headers, ...proxyLogin } });
    }
    const target = `${url.hostname}:${url.port || 443}`;
    const tunnel = send(proxy, { method: 'CONNECT', path: target, headers: { host: target, ...proxyLogin } });
    tunnel.on('connect', ({ statusCode }, socket) => {
      if (statusCode !== 200) return fail(new Error(`the proxy answered with status ${statusCode}`));
      send(url, {
        path,
        headers,
        createConnection: (options) => tls.connect({ ...(options as Tls.ConnectionOptions), path: undefined, socket }),
      });
    });
  } catch (error) {
    fail(error as Error);
  }
}
