import { join } from 'node:path';
import type { Host } from '../../host/host.js';
import { splitWords } from '../../host/shell-words.js';
import { readText } from '../../host/text.js';
import type { Found } from '../finder.js';
import { USER_TARGET } from './script.js';

const API = '.cmake/api/v1';

/** The parts of a target in CMake's file API that say how it is compiled and linked. */
interface TargetReply {
  readonly compileGroups?: readonly {
    readonly includes?: readonly { readonly path: string }[];
    readonly defines?: readonly { readonly define: string }[];
    readonly compileCommandFragments?: readonly { readonly fragment: string }[];
  }[];
  readonly link?: { readonly commandFragments?: readonly { readonly fragment: string }[] };
}

/** Makes the next run of CMake in this folder describe its targets. */
export function requestCodeModel(host: Host, buildDir: string): void {
  host.writeFile(join(buildDir, API, 'query/codemodel-v2'), '');
}

function wordsOf(fragments: readonly { readonly fragment: string }[] = []): string[] {
  return fragments.flatMap(({ fragment }) => splitWords(fragment));
}

/** The arguments that CMake would give to the program that uses the package. */
export function readUserArguments(host: Host, buildDir: string): Found {
  const replies = join(buildDir, API, 'reply');
  const file = host.list(replies).find((name) => name.startsWith(`target-${USER_TARGET}-`));
  const reply = JSON.parse((file && readText(host, join(replies, file))) ?? '{}') as TargetReply;
  const { includes = [], defines = [], compileCommandFragments } = reply.compileGroups?.[0] ?? {};
  return {
    compileArgs: [
      // The language standard is the project's own choice.
      ...wordsOf(compileCommandFragments).filter((word) => !word.startsWith('-std=')),
      ...defines.map(({ define }) => `-D${define}`),
      ...includes.map(({ path }) => `-I${path}`),
    ],
    linkArgs: wordsOf(reply.link?.commandFragments),
  };
}
