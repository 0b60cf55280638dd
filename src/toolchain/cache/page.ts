// The format of one file of the cache: a checksum, then JSON in which every text and every ground appears once.

import type { ProcessResult } from '../../host/host.js';
import { digest, type Ground } from './facts.js';

/** What a process gave, and all that this rests on. */
export interface Entry extends ProcessResult {
  readonly key: string;
  /** The file that the process wrote, in Base64, where a caller needs it. */
  readonly product: string;
  readonly grounds: readonly Ground[];
}

type StoredEntry = [key: string, status: number, stdout: number, stderr: number, product: number, grounds: number[]];
type StoredPage = [texts: string[], grounds: number[][], entries: StoredEntry[]];

/** Roughly, in bytes. A page is read whole, so this bounds what one look-up can cost. */
const PAGE_LIMIT = 1 << 20;
/** How many answers one question keeps, each for other files, as when two build folders differ in a header. */
const ANSWERS_PER_KEY = 4;

/** Of the entries, which come newest first, those that fit. The checksum covers the name too. */
export function encodePage(name: string, entries: readonly Entry[]): string {
  const texts = new Map<string, number>();
  const grounds = new Map<string, number>();
  const knownGrounds = new Map<Ground, number>();
  const answers = new Map<string, Set<string>>();
  let size = 0;
  const intern = (table: Map<string, number>, text: string): number => {
    const index = table.get(text) ?? table.size;
    if (index === table.size) size += text.length + 3;
    table.set(text, index);
    return index;
  };
  const internGround = (ground: Ground): number => {
    const index = knownGrounds.get(ground) ?? intern(grounds, ground.map((fact) => intern(texts, fact)).join());
    knownGrounds.set(ground, index);
    return index;
  };

  const rows: string[] = [];
  for (const entry of entries) {
    const earlier = answers.get(entry.key) ?? new Set();
    if (size > PAGE_LIMIT || earlier.size >= ANSWERS_PER_KEY) continue;
    const ids = entry.grounds.map(internGround);
    if (earlier.has(ids.join())) continue;
    answers.set(entry.key, earlier.add(ids.join()));
    const { key, status, stdout, stderr, product } = entry;
    const stored: StoredEntry = [
      key,
      status,
      intern(texts, stdout),
      intern(texts, stderr),
      intern(texts, product),
      ids,
    ];
    const row = JSON.stringify(stored);
    size += row.length;
    rows.push(row);
  }
  const groundRows = [...grounds.keys()].map((ids) => `[${ids}]`);
  const body = `[${JSON.stringify([...texts.keys()])},[${groundRows.join()}],[${rows.join()}]]`;
  return `${digest(name + body)}\n${body}`;
}

/** A damaged page is an empty one. */
export function decodePage(name: string, text: string): Entry[] {
  const newline = text.indexOf('\n');
  const body = text.slice(newline + 1);
  if (text.slice(0, newline) !== digest(name + body)) return [];
  const [texts, storedGrounds, entries] = JSON.parse(body) as StoredPage;
  const textOf = (index: number): string => texts[index] as string;
  const grounds = storedGrounds.map((ids) => ids.map(textOf));
  return entries.map(([key, status, stdout, stderr, product, ids]) => ({
    key,
    status,
    stdout: textOf(stdout),
    stderr: textOf(stderr),
    product: textOf(product),
    grounds: ids.map((id) => grounds[id] as Ground),
  }));
}
