// What a link rests on. GNU ld lists every path that it tries. For the other linkers, the search is done again here.

import { dirname } from 'node:path';
import { joinPaths } from '../../host/paths.js';
import { TEMPORARY_FILE } from './plan.js';
import { Doubt, type Fact, type Ground, type Snapshot } from './facts.js';
import { scriptText } from './programs.js';

const ATTEMPT =
  /^(?:attempt to open (.*) (succeeded|failed)|(?:opened|cannot find) script file (.*)|found \S+ at (.*))$/gm;
/** A thin archive holds only names, so a larger one is taken for a whole one. */
const LARGEST_THIN_ARCHIVE = 2 << 20;

/** The lines of `--verbose` that name a file, but for the object of the check itself. */
export function attemptsIn({ host }: Snapshot, stdout: string): string {
  const lines = stdout.match(ATTEMPT) ?? [];
  const isGone = (line: string): boolean => {
    const object = /^attempt to open (.*\.o) succeeded$/.exec(line)?.[1];
    return object !== undefined && object.search(TEMPORARY_FILE) >= 0 && !host.status(object);
  };
  return lines.filter((line) => !isGone(line)).join('\n');
}

function observeInput(snapshot: Snapshot, path: string): Fact {
  const isSmallArchive = path.endsWith('.a') && (snapshot.status(path)?.size ?? Infinity) < LARGEST_THIN_ARCHIVE;
  if (isSmallArchive && snapshot.read(path).toString('latin1', 0, 7) === '!<thin>') throw new Doubt();
  return snapshot.observe(path);
}

export function tracedGround(snapshot: Snapshot, attempts: string, cwd: string): Ground {
  const facts = [...attempts.matchAll(ATTEMPT)].map(([, tried, outcome, script, needed]) => {
    const name = tried ?? script ?? needed ?? '';
    // The driver passes a start file by its bare name when it has not found it, and does not say where it looked.
    if (outcome === 'failed' && /^[^/]*\.o$/.test(name)) throw new Doubt();
    const path = joinPaths(cwd, name);
    if (outcome === 'succeeded' && !snapshot.isFile(path)) throw new Doubt();
    return observeInput(snapshot, path);
  });
  return [...new Set(facts)];
}

/** From the linker's command: each library in every folder, each file, and what the scripts among them name. */
export function searchedGround(snapshot: Snapshot, command: readonly string[], cwd: string): Ground {
  const words = command
    .slice(1)
    .join('\0')
    .replace(/(?<=^|\0)(-[LlT])\0/g, '$1')
    .split('\0');
  if (words.some((word) => /^(?:-T|--script|--library|-L=|-L\$|--sysroot=(?!\/?$))/.test(word))) throw new Doubt();
  const folders = words.filter((word) => word.startsWith('-L')).map((word) => joinPaths(cwd, word.slice(2)));
  const searched = [cwd, ...folders, '/lib', '/usr/lib'];
  const paths = new Set<string>();
  const add = (word: string, homes: readonly string[]): void => {
    const library = /^-l([^:].*)/.exec(word)?.[1];
    const file = word.replace(/^(?:-l:|-[^=]*=|-.*)/, '');
    const names = library ? [`lib${library}.so`, `lib${library}.a`] : file === '' || file === '/dev/null' ? [] : [file];
    for (const name of names) for (const folder of homes) paths.add(joinPaths(folder, name));
  };
  for (const word of words) if (!word.startsWith('-plugin-opt')) add(word, searched);
  for (const path of paths) {
    const script = scriptText(snapshot, path)?.replace(/\/\*[^]*?\*\//g, '') ?? '';
    if (/\b(?:SEARCH_DIR|INCLUDE)\b/.test(script)) throw new Doubt();
    if (!/\b(?:GROUP|INPUT)\b/.test(script)) continue;
    for (const word of script.match(/[^\s(),"]+/g) ?? []) add(word, [dirname(path), ...searched]);
  }
  return [...new Set([...paths].map((path) => observeInput(snapshot, path)))];
}
