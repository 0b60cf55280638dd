import { BuildError, pointSpan, type Span } from '../diagnostics/diagnostic.js';
import type { Host } from './host.js';
import { MAX_TEXT_BYTES } from './files/read-file.js';

/** Readers keep a record of each line, which takes far more memory than a short line does. */
export const MAX_LINES = 500_000;

const UTF8 = new TextDecoder('utf-8', { fatal: true });

function markedEncoding(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  return bytes[0] === 0xfe && bytes[1] === 0xff ? 'utf-16be' : 'utf-8';
}

export function hasByteOrderMark(bytes: Uint8Array): boolean {
  return markedEncoding(bytes) !== 'utf-8' || (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf);
}

/** The place of a character. */
export function spanAt(file: string, text: string, index: number): Span {
  let [line, start] = [1, 0];
  for (let end; (end = text.indexOf('\n', start)) >= 0 && end < index; line++) start = end + 1;
  return pointSpan(file, line, Math.max(index - start, 0));
}

function errorAt(file: string, text: string, index: number, message: string): BuildError {
  return new BuildError(message, { span: spanAt(file, text, index), notes: ['save the file as UTF-8'] });
}

export function assertTextSize(bytes: Uint8Array, file: string): void {
  if (bytes.length <= MAX_TEXT_BYTES) return;
  throw new BuildError(`the file is larger than ${MAX_TEXT_BYTES >> 20} MiB, the limit for text`, {
    span: pointSpan(file, 1),
  });
}

/** Decodes a file that a person wrote. A byte-order mark, UTF-16 and any line ending read like clean UTF-8. */
export function decodeText(bytes: Uint8Array, file: string): string {
  assertTextSize(bytes, file);
  const encoding = markedEncoding(bytes);
  let text: string;
  try {
    text = (encoding === 'utf-8' ? UTF8 : new TextDecoder(encoding, { fatal: true })).decode(bytes);
  } catch {
    const lossy = new TextDecoder(encoding).decode(bytes);
    const message = `the file is not valid ${encoding.toUpperCase()}; it may be in a legacy encoding such as Latin-1`;
    throw errorAt(file, lossy, lossy.indexOf('\ufffd'), message);
  }
  const nul = text.indexOf('\0');
  if (nul >= 0)
    throw errorAt(file, text, nul, 'the file has NUL bytes; it may be UTF-32, or UTF-16 with no byte-order mark');
  if (text.includes('\r')) text = text.replace(/\r\n?/g, '\n');
  if (text.length > MAX_LINES && spanAt(file, text, text.length - 1).line > MAX_LINES) {
    throw new BuildError(`the file has more than ${MAX_LINES} lines, the limit for text`, {
      span: pointSpan(file, MAX_LINES + 1),
    });
  }
  return text;
}

/** Reads a file that a person wrote, or gives `undefined` when there is none. */
export function readText(host: Host, path: string): string | undefined {
  const bytes = host.readFile(path, MAX_TEXT_BYTES);
  return bytes && decodeText(bytes, path);
}
