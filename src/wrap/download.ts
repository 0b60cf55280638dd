import type { Host } from '../host/host.js';
import { sizeLimit } from './entries.js';
import type { FetchPolicy } from './policy.js';
import { explained } from './wrap-file.js';

/** An address, or a text with addresses, as a log may show it. */
export function withoutLogin(text: string): string {
  return text.replace(/(https?:\/\/)[^/\s]*@/gi, '$1');
}

function sizeText(bytes: number): string {
  return bytes < 2 ** 20 ? `${Math.ceil(bytes / 1024)} KiB` : `${(bytes / 2 ** 20).toFixed(1)} MiB`;
}

/** Downloads into memory, so that nothing half done is ever on disk. Set `isVerified` if a hash will be checked. */
export function download(host: Host, url: string, policy: FetchPolicy, isVerified = false): Uint8Array {
  const { status, progress } = policy;
  const shown = withoutLogin(url);
  const limit = sizeLimit(host);
  const onProgress = (received: number, total: number | undefined): void => {
    const share = total ? ` of ${sizeText(total)} (${Math.floor((100 * received) / total)}%)` : '';
    progress?.(`${sizeText(received)}${share}`);
  };
  const onRetry = (cause: string): void => status(`Trying again: ${cause}`);
  status(`Downloading ${shown}`);
  const bytes = explained(`cannot download ${shown}`, undefined, () =>
    host.download({ url, limit, isVerified, onProgress, onRetry }),
  );
  status(`Downloaded ${sizeText(bytes.length)}`);
  return bytes;
}
