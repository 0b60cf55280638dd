import { fileURLToPath } from 'node:url';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { BuildError } from '../../diagnostics/diagnostic.js';
import type { DownloadRequest, Host } from '../host.js';
import { serveRequest, type HttpEvent, type HttpRequest, type HttpWorkerSetup } from './http-worker.js';
import { proxyFor } from './proxy.js';
import { pause } from '../system.js';

const RETRY_DELAYS_MS = [500, 1500];
const SILENCE_MS = 60_000;
const PROGRESS_MS = 100;
const MOST_REDIRECTS = 20;
const REDIRECTS = [301, 302, 303, 307, 308];

const PASSING_FAULTS: Readonly<Record<string, string>> = {
  ECONNRESET: 'the connection was cut',
  EPIPE: 'the connection was cut',
  ECONNREFUSED: 'the connection was refused',
  ETIMEDOUT: 'the connection timed out',
  EAI_AGAIN: 'the name server did not answer',
};

/** A failure that another try may not meet. */
class PassingFault extends BuildError {}

/** Sleeps between the events of a request, which a worker makes. */
function* eventsOf(request: HttpRequest): Generator<HttpEvent> {
  const modules = "{ http: require('node:http'), https: require('node:https'), tls: require('node:tls') }";
  const source = `(${serveRequest.toString()})(${modules}, require('node:worker_threads').workerData)`;
  const { port1, port2 } = new MessageChannel();
  const posted = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const workerData: HttpWorkerSetup = { ...request, port: port2, posted };
  const worker = new Worker(source, { eval: true, execArgv: [], workerData, transferList: [port2] });
  // A worker that dies falls silent, and that is reported.
  worker.on('error', () => {}).unref();
  try {
    for (;;) {
      const seen = Atomics.load(posted, 0);
      const entry = receiveMessageOnPort(port1);
      if (entry) yield entry.message as HttpEvent;
      else if (Atomics.wait(posted, 0, seen, SILENCE_MS) === 'timed-out') {
        throw new PassingFault(`nothing came for ${SILENCE_MS / 1000} seconds`);
      }
    }
  } finally {
    port1.close();
    void worker.terminate();
  }
}

function assertSize(size: number, { limit }: DownloadRequest): void {
  if (size > limit) throw new BuildError(`it is larger than the limit of ${limit / 2 ** 20} MiB`);
}

/** Gives the body, or the place that a redirect names. */
function get(http: HttpRequest, request: DownloadRequest): Uint8Array | string {
  const chunks: Uint8Array[] = [];
  let [received, reportedAt] = [0, -Infinity];
  let total: number | undefined;
  for (const event of eventsOf(http)) {
    if (event.kind === 'end') break;
    if (event.kind === 'error') {
      const passing = PASSING_FAULTS[event.code ?? ''];
      throw passing ? new PassingFault(passing) : new BuildError(event.message.trim() || String(event.code));
    }
    if (event.kind === 'head') {
      const { status, location, length } = event;
      if (location !== undefined && REDIRECTS.includes(status)) return location;
      const Fault = status >= 500 || status === 408 || status === 429 ? PassingFault : BuildError;
      if (status !== 200) throw new Fault(`the server answered with status ${status}`);
      total = length;
    } else {
      chunks.push(event.data);
      received += event.data.length;
    }
    assertSize(Math.max(received, total ?? 0), request);
    if (performance.now() - reportedAt < PROGRESS_MS && received !== total) continue;
    reportedAt = performance.now();
    request.onProgress?.(received, total);
  }
  return Buffer.concat(chunks);
}

function follow(host: Host, start: URL, request: DownloadRequest): Uint8Array {
  const bundle = host.env['SSL_CERT_FILE'] && host.readFile(host.env['SSL_CERT_FILE']);
  const authorities = bundle ? Buffer.from(bundle).toString() : undefined;
  for (let [url, redirects] = [start, 0]; redirects <= MOST_REDIRECTS; redirects++) {
    if (!/^https?:$/.test(url.protocol)) throw new BuildError(`'${url.protocol}' addresses are not supported`);
    const answer = get({ url: url.href, proxy: proxyFor(url, host.env), authorities }, request);
    if (typeof answer !== 'string') return answer;
    if (!URL.canParse(answer, url.href)) throw new BuildError('it redirects to something that is not an address');
    const next = new URL(answer, url);
    if (url.protocol === 'https:' && next.protocol === 'http:' && !request.isVerified) {
      throw new BuildError('it redirects from HTTPS to plain HTTP');
    }
    url = next;
  }
  throw new BuildError(`it redirects more than ${MOST_REDIRECTS} times`);
}

function readLocal(host: Host, url: URL, request: DownloadRequest): Uint8Array {
  if (url.host !== '' || /%2f|%(?![\da-f]{2})/i.test(url.pathname)) throw new BuildError('it names no local file');
  const path = fileURLToPath(url);
  const status = host.status(path);
  assertSize(status?.size ?? 0, request);
  const bytes = status?.kind === 'file' && host.readFile(path);
  if (!bytes) throw new BuildError('there is no such file');
  request.onProgress?.(bytes.length, bytes.length);
  return bytes;
}

/** See `Host.download`. */
export function downloadWith(host: Host, request: DownloadRequest): Uint8Array {
  if (!URL.canParse(request.url)) throw new BuildError('it is not an address');
  const url = new URL(request.url);
  if (url.protocol === 'file:') return readLocal(host, url, request);
  for (const delay of RETRY_DELAYS_MS) {
    try {
      return follow(host, url, request);
    } catch (error) {
      if (!(error instanceof PassingFault)) throw error;
      request.onRetry?.(error.message);
      pause(delay);
    }
  }
  return follow(host, url, request);
}
