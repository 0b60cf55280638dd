import { brotliDecompressSync } from 'node:zlib';
// Packed, because as plain text the names would slow down every start. scripts/generate/unicode-names.ts writes the file.
import table from './unicode-names.json' with { type: 'json' };

let codePoints: ReadonlyMap<string, number> | undefined;

function unpack(): ReadonlyMap<string, number> {
  const lines = brotliDecompressSync(Buffer.from(table.names, 'base64')).toString().split('\n');
  let code = -1;
  return new Map(
    lines.map((line) => {
      const [name = '', stated] = line.split(';');
      code = stated === undefined ? code + 1 : Number(stated);
      return [name, code];
    }),
  );
}

/** The code point that has this name or alias in Unicode, in either case. */
export function codePointNamed(name: string): number | undefined {
  const digits = /^CJK UNIFIED IDEOGRAPH-([\dA-F]{4,5})$/.exec(name)?.[1];
  if (digits === undefined) return (codePoints ??= unpack()).get(name.toUpperCase());
  const code = parseInt(digits, 16);
  return /\p{Unified_Ideograph}/u.test(String.fromCodePoint(code)) ? code : undefined;
}
