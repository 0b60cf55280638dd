import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { execa } from 'execa';
import { onTestFinished } from 'vitest';

export type Route = string | Uint8Array | RequestListener;

/** Listens on loopback until the test ends, and gives the port. */
export async function listen(server: Server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return (server.address() as AddressInfo).port;
}

/** Serves routes that a test may change as it goes. `*` takes whatever no other route does. */
export async function serve(routes: Record<string, Route> = {}) {
  const requests: string[] = [];
  const server = createServer((request, response) => {
    requests.push(request.url!);
    const route = routes[request.url!] ?? routes['*'] ?? status(404);
    if (typeof route === 'function') route(request, response);
    else response.end(route);
  });
  return { url: `http://127.0.0.1:${await listen(server)}`, routes, requests, server };
}

export function status(code: number, location?: string): RequestListener {
  return (_, response) => response.writeHead(code, location ? { location } : {}).end();
}

/** Promises the whole body, and hangs up after half of it. */
export function cut(body: Uint8Array): RequestListener {
  return (_, response) => {
    response.writeHead(200, { 'content-length': body.length });
    response.write(body.subarray(0, body.length >> 1), () => response.destroy());
  };
}

/** Git's own HTTP server, for the repositories in a folder. */
export function gitBackend(root: string): RequestListener {
  return async (request, response) => {
    const [path, query = ''] = request.url!.split('?');
    const env = {
      GIT_PROJECT_ROOT: root,
      GIT_HTTP_EXPORT_ALL: '1',
      GIT_PROTOCOL: request.headers['git-protocol'] as string | undefined,
      PATH_INFO: path,
      QUERY_STRING: query,
      REQUEST_METHOD: request.method,
      CONTENT_TYPE: request.headers['content-type'],
      HTTP_CONTENT_ENCODING: request.headers['content-encoding'],
    };
    const options = { env, input: request, encoding: 'buffer', stripFinalNewline: false, reject: false } as const;
    const output = Buffer.from((await execa('git', ['http-backend'], options)).stdout);
    const end = output.indexOf('\r\n\r\n');
    const lines = output.toString('utf8', 0, end).split('\r\n');
    const headers = Object.fromEntries(lines.map((line) => line.split(': ')));
    response.writeHead(parseInt(headers['Status'] ?? '200'), headers).end(output.subarray(end + 4));
  };
}
