import { BuildError } from '../../diagnostics/diagnostic.js';
import type { OpenFile } from '../../host/files/file-copy.js';

const MAGIC = '\x7fELF';
const PT_LOAD = 1;
const PT_DYNAMIC = 2;
const DT_NULL = 0n;
const DT_STRTAB = 5n;
const DT_STRSZ = 10n;
const DT_RPATH = 15n;
const DT_RUNPATH = 29n;
/** Its value is an offset from the entry's own address. */
const DT_MIPS_RLD_MAP_REL = 0x70000035n;
const EM_MIPS = 8;

interface Segment {
  readonly type: number;
  readonly offset: number;
  readonly address: bigint;
  readonly size: number;
}

interface DynamicEntry {
  readonly tag: bigint;
  readonly value: bigint;
}

/** The parts of an ELF file that the loader reads. Section headers may have been stripped, so they are not used. */
class ElfFile {
  private readonly wordSize: 4 | 8;
  private readonly littleEndian: boolean;

  constructor(private readonly file: OpenFile) {
    const identity = this.bytes(0, 6);
    this.wordSize = identity[4] === 2 ? 8 : 4;
    this.littleEndian = identity[5] === 1;
  }

  get entrySize(): number {
    return 2 * this.wordSize;
  }

  get machine(): number {
    return Number(this.integer(18, 2));
  }

  bytes(offset: number, length: number): Buffer {
    if (offset + length > this.file.size) throw new BuildError('it is not a whole ELF file');
    return this.file.read(offset, length);
  }

  private integer(offset: number, length: number = this.wordSize): bigint {
    const bytes = this.bytes(offset, length);
    return BigInt(`0x${(this.littleEndian ? bytes.reverse() : bytes).toString('hex')}`);
  }

  segments(): Segment[] {
    const word = this.wordSize;
    const table = Number(this.integer(24 + word));
    const stride = Number(this.integer(30 + 3 * word, 2));
    const length = Number(this.integer(32 + 3 * word, 2));
    return Array.from({ length }, (_, index) => table + index * stride).map((header) => ({
      type: Number(this.integer(header, 4)),
      offset: Number(this.integer(header + word)),
      address: this.integer(header + 2 * word),
      size: Number(this.integer(header + 4 * word)),
    }));
  }

  entries({ offset, size }: Segment): DynamicEntry[] {
    const entries: DynamicEntry[] = [];
    for (let at = offset; at < offset + size && this.integer(at) !== DT_NULL; at += this.entrySize) {
      entries.push({ tag: this.integer(at), value: this.integer(at + this.wordSize) });
    }
    return entries;
  }

  writeEntries({ offset }: Segment, entries: readonly DynamicEntry[]): void {
    const words = entries
      .flatMap(({ tag, value }) => [tag, BigInt.asUintN(8 * this.wordSize, value)])
      .map((word) => Buffer.from(word.toString(16).padStart(2 * this.wordSize, '0'), 'hex'));
    this.file.write(offset, Buffer.concat(words.map((word) => (this.littleEndian ? word.reverse() : word))));
  }
}

function stringTable(segments: readonly Segment[], entries: readonly DynamicEntry[]): { offset: number; size: number } {
  const valueOf = (wanted: bigint): bigint => entries.find(({ tag }) => tag === wanted)?.value ?? -1n;
  const table = valueOf(DT_STRTAB);
  const holder = segments.find(
    ({ type, address, size }) => type === PT_LOAD && address <= table && table < address + BigInt(size),
  );
  if (!holder) throw new BuildError('its dynamic section has no string table');
  return { offset: holder.offset + Number(table - holder.address), size: Number(valueOf(DT_STRSZ)) };
}

/**
 * Replaces the rpath of an ELF file with what `change` makes of it, which must be no longer. An empty one is removed.
 * Any other file, and one that has no rpath, is left alone.
 */
export function editRpath(file: OpenFile, change: (rpath: string) => string): void {
  if (file.read(0, MAGIC.length).toString('latin1') !== MAGIC) return;
  const elf = new ElfFile(file);
  const segments = elf.segments();
  const dynamic = segments.find(({ type }) => type === PT_DYNAMIC);
  if (!dynamic) return;
  const entries = elf.entries(dynamic);
  const isRpath = ({ tag }: DynamicEntry): boolean => tag === DT_RPATH || tag === DT_RUNPATH;

  // Both kinds of entry may point at one string.
  const emptied = new Set<bigint>();
  for (const start of new Set(entries.filter(isRpath).map(({ value }) => value))) {
    const table = stringTable(segments, entries);
    const offset = table.offset + Number(start);
    const rest = elf.bytes(offset, Math.max(table.size - Number(start), 0));
    const present = rest.subarray(0, Math.max(rest.indexOf(0), 0));
    const wanted = change(present.toString());
    if (Buffer.byteLength(wanted) > present.length) throw new BuildError(`it has no room for the rpath '${wanted}'`);
    // The linker may have stored a symbol's name as the tail of this string, so no more than needed is overwritten.
    if (wanted === '') emptied.add(start);
    else file.write(offset, Buffer.from(`${wanted}\0`));
  }
  if (emptied.size === 0) return;

  const kept: DynamicEntry[] = [];
  for (const [index, entry] of entries.entries()) {
    if (isRpath(entry) && emptied.has(entry.value)) continue;
    const isRelative = entry.tag === DT_MIPS_RLD_MAP_REL && elf.machine === EM_MIPS;
    kept.push(isRelative ? { ...entry, value: entry.value + BigInt((index - kept.length) * elf.entrySize) } : entry);
  }
  elf.writeEntries(
    dynamic,
    entries.map((_, index) => kept[index] ?? { tag: DT_NULL, value: 0n }),
  );
}
