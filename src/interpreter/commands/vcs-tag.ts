import { dirname, join } from 'node:path';
import type { Host } from '../../host/host.js';
import { signature, typedKwargs, type Args } from '../../values/signature.js';
import { many, str } from '../../values/types.js';
import type { BuiltinCall } from '../call.js';
import { FileObject } from '../files/file.js';
import { commandValue, nonEmptyList, shellScript, toArguments, type CommandValue } from './command-words.js';
import { addCustomTarget, inputValue } from './custom-target.js';
import type { CustomTargetObject } from './custom-target-object.js';
import { INSTALL_KEYWORDS } from './output-install.js';
import { lookUpProgram } from './program-lookup.js';

const VCS_TAG = signature({
  doc: 'Copies a file with the revision of the source folder written into it. Every build checks that it is current.',
  returns: 'custom_tgt',
  keywords: {
    input: nonEmptyList(inputValue).doc('The template. Of several, the first is used.'),
    output: str,
    command: many(commandValue).doc(
      'Prints the revision on its first line. The default asks Git, Mercurial, Subversion or Bazaar.',
    ),
    fallback: str
      .optional()
      .doc("The text when the command fails or there is none. The default is the project's version."),
    replace_string: str
      .check((text) => (text === '' || text.includes('\n') ? 'must be one line, and not an empty one' : undefined))
      .default('@VCS_TAG@'),
    install: INSTALL_KEYWORDS.install.since('1.7.0'),
    install_dir: INSTALL_KEYWORDS.install_dir.since('1.7.0').doc('The folder to install it in.'),
    install_mode: INSTALL_KEYWORDS.install_mode.since('1.7.0'),
    install_tag: INSTALL_KEYWORDS.install_tag.since('1.7.0').doc('Its tag for `install --tags`.'),
  },
});

/** By the entry that marks the top of a working copy. */
const REVISION_COMMANDS: Readonly<Record<string, readonly string[]>> = {
  '.git': ['git', 'describe', '--dirty=+', '--always'],
  '.hg': ['hg', 'id', '-i'],
  '.svn': ['svn', 'info', '--show-item', 'revision'],
  '.bzr': ['bzr', 'revno'],
};

/**
 * Copies standard input with the tag written in. It runs in every build, so it does not start Node. The extra line
 * feed that awk is given, and does not write back, keeps a last line with or without one as it is.
 */
const SCRIPT = [
  'tag=$1 mark=$2 folder=$3; shift 3;',
  'if [ $# -gt 0 ] && text=$(cd "$folder" && "$@" </dev/null 2>/dev/null); then',
  `tag=$(printf '%s\\n' "$text" | sed -e 's/^[[:space:]]*//' -e 's/[[:space:]]*$//' -e q); fi;`,
  `{ cat; echo; } | tag=$tag mark=$mark LC_ALL=C awk '{`,
  'if (NR > 1) printf "\\n"; rest = $0;',
  'while ((at = index(rest, ENVIRON["mark"])) > 0) {',
  'printf "%s%s", substr(rest, 1, at - 1), ENVIRON["tag"]; rest = substr(rest, at + length(ENVIRON["mark"])) }',
  `printf "%s", rest }'`,
].join(' ');

function detectedCommand(host: Host, folder: string): readonly string[] {
  const command = Object.entries(REVISION_COMMANDS).find(([marker]) => host.status(join(folder, marker)))?.[1];
  return command ?? (folder === dirname(folder) ? [] : detectedCommand(host, dirname(folder)));
}

/** A program that is not there now may be there at build time, and else the fallback serves. */
function givenCommand(call: BuiltinCall, values: readonly CommandValue[]): CommandValue[] {
  return values.map((value, index) => {
    if (index > 0 || !(typeof value === 'string' || value instanceof FileObject)) return value;
    const { program } = lookUpProgram(call, { names: [value], machine: 'build', required: false });
    return program.isFound ? program : value;
  });
}

export class VcsTagFunctions {
  @typedKwargs(VCS_TAG)
  vcsTag(call: BuiltinCall, args: Args<typeof VCS_TAG>): CustomTargetObject {
    const { sourceDir, info } = call.scope;
    const { input, output, command, fallback = info.version, replace_string, ...install } = args;
    const values = command.length > 0 ? givenCommand(call, command) : detectedCommand(call.build.host, sourceDir);
    const words = toArguments(values).map((word) => (typeof word === 'string' ? word : word.path));
    return addCustomTarget(call, {
      ...install,
      input: input.slice(0, 1),
      output: [output],
      command: [...shellScript(SCRIPT), fallback, replace_string, sourceDir, ...words],
      depends: values,
      verbatim: true,
      feed: true,
      capture: true,
      build_by_default: true,
      build_always_stale: true,
    });
  }
}
