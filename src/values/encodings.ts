import { BuildError } from '../diagnostics/diagnostic.js';
import { str, type Type } from './types.js';

/** Turns bytes into text and back, and gives `undefined` for what the encoding cannot hold. Line ends are left alone. */
interface Codec {
  decode(bytes: Uint8Array): string | undefined;
  encode(text: string): Uint8Array | undefined;
}

function decoderFor(label: string, keepMark: boolean): Codec['decode'] {
  return (bytes) => {
    const decoder = new TextDecoder(label, { fatal: true, ignoreBOM: keepMark });
    try {
      // As a stream, because some versions of Node otherwise take windows-1252 for Latin-1.
      return decoder.decode(bytes, { stream: true }) + decoder.decode();
    } catch {
      return undefined;
    }
  };
}

/** The first `size` code points, one byte each. */
function firstCodePoints(size: number): Codec {
  return {
    decode: (bytes) => (bytes.every((byte) => byte < size) ? Buffer.from(bytes).toString('latin1') : undefined),
    encode: (text) => ([...text].every((unit) => unit.charCodeAt(0) < size) ? Buffer.from(text, 'latin1') : undefined),
  };
}

/** Node decodes the encodings of the web but does not encode them, so this inverts its sequences of one and two bytes. */
function byInversion(label: string): Codec {
  const decode = decoderFor(label, true);
  const encode = (text: string): Uint8Array | undefined => {
    const table = new Map<string, readonly number[]>();
    const learn = (...bytes: number[]): boolean => {
      const character = decode(Uint8Array.from(bytes));
      if (character !== undefined && !table.has(character)) table.set(character, bytes);
      return character !== undefined;
    };
    const leads = Array.from({ length: 256 }, (_, byte) => byte).filter((byte) => !learn(byte));
    const characters = [...text];
    if (!characters.every((character) => table.has(character))) {
      for (const lead of leads) for (let trail = 0x30; trail < 256; trail++) learn(lead, trail);
    }
    const sequences = characters.map((character) => table.get(character));
    return sequences.every((bytes) => bytes !== undefined) ? Uint8Array.from(sequences.flat()) : undefined;
  };
  return { decode, encode };
}

const UTF_16_LE: Codec = { decode: decoderFor('utf-16le', true), encode: (text) => Buffer.from(text, 'utf16le') };

function decodeMarkedUtf16(bytes: Uint8Array): string | undefined {
  const mark = Buffer.from(bytes.subarray(0, 2)).toString('hex');
  if (mark === 'feff') return decoderFor('utf-16be', false)(bytes);
  return mark === 'fffe' || mark === '' ? decoderFor('utf-16le', false)(bytes) : undefined;
}

/** By Python's names, without their hyphens and underscores. */
const CODECS: readonly (readonly [RegExp, Codec])[] = [
  [/^(utf8?|u8)$/, { decode: decoderFor('utf-8', true), encode: (text) => Buffer.from(text) }],
  [/^utf8sig$/, { decode: decoderFor('utf-8', false), encode: (text) => Buffer.from(`\ufeff${text}`) }],
  [/^(us)?ascii$/, firstCodePoints(0x80)],
  [/^(latin1?|l1|(iso)?88591)$/, firstCodePoints(0x100)],
  [/^utf16le$/, UTF_16_LE],
  [/^utf16be$/, { decode: decoderFor('utf-16be', true), encode: (text) => Buffer.from(text, 'utf16le').swap16() }],
  [
    /^(utf|u)16$/,
    {
      decode: decodeMarkedUtf16,
      encode: (text) => UTF_16_LE.encode(`\ufeff${text}`),
    },
  ],
];

const WEB_LABELS: Readonly<Record<string, string>> = {
  cp874: 'windows-874',
  cp932: 'shift_jis',
  cp936: 'gbk',
  cp949: 'euc-kr',
  cp950: 'big5',
  latin9: 'iso-8859-15',
  macroman: 'macintosh',
  maccyrillic: 'x-mac-cyrillic',
};

function webEncoding(label: string): string | undefined {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

/** A text encoding, by one of the names that Python gives it. */
export class Encoding {
  private readonly codec: Codec;

  constructor(readonly name: string) {
    const plain = name.toLowerCase().replace(/[-_ ]/g, '');
    const known = CODECS.find(([names]) => names.test(plain))?.[1];
    const label = known ? undefined : webEncoding(WEB_LABELS[plain] ?? name.replaceAll('_', '-'));
    const codec = known ?? (label === undefined ? undefined : byInversion(label));
    if (!codec) throw new BuildError(`the encoding '${name}' is unknown, or not supported by kaon`);
    this.codec = codec;
  }

  decode(bytes: Uint8Array, file: string): string {
    const text = this.codec.decode(bytes);
    if (text !== undefined) return text;
    throw new BuildError(`'${file}' is not valid ${this.name}`, {
      notes: ["name its encoding with the keyword argument 'encoding', or save it as UTF-8"],
    });
  }

  encode(text: string): Uint8Array {
    const bytes = this.codec.encode(text);
    if (bytes) return bytes;
    throw new BuildError(`the text has characters that ${this.name} cannot hold`, { argument: 'encoding' });
  }
}

export const UTF_8 = new Encoding('utf-8');

/** The `encoding:` keyword. */
export const encoding: Type<Encoding> = str.map((name) => new Encoding(name)).default(UTF_8);
