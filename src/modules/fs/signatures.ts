import {
  bool,
  buildOutput,
  encoding,
  file,
  INSTALL_KEYWORDS,
  oneOf,
  pathValue,
  signature,
  str,
} from '../../interpreter/module-api.js';

const fileOrName = oneOf(str, file.since('0.59.0'));
const PATH_TEST = { positional: { path: str }, returns: 'bool' } as const;
const PATH_PART = {
  positional: { path: oneOf(str, file.since('0.59.0'), buildOutput.since('1.4.0')) },
  returns: 'str',
} as const;

export const EXISTS = signature({ ...PATH_TEST, doc: 'Whether anything is at the path.' });
export const IS_DIR = signature({ ...PATH_TEST, doc: 'Whether the path leads to a folder.' });
export const IS_FILE = signature({ ...PATH_TEST, doc: 'Whether the path leads to a regular file.' });
export const IS_SYMLINK = signature({
  doc: 'Whether the path is a symbolic link.',
  positional: { path: fileOrName },
  returns: 'bool',
});
export const IS_ABSOLUTE = signature({
  doc: 'Whether the path starts with `/`. A `~` is not expanded.',
  positional: { path: fileOrName },
  returns: 'bool',
  since: '0.54.0',
});
export const IS_SAMEPATH = signature({
  doc: 'Whether both paths exist and, once links are followed, are the same.',
  positional: { first: fileOrName, second: fileOrName },
  returns: 'bool',
});
export const HASH = signature({
  doc: "The digest of a file in hexadecimal, by an algorithm such as `'md5'`, `'sha1'` or `'sha256'`.",
  positional: { path: fileOrName, algorithm: str },
  returns: 'str',
});
export const SIZE = signature({
  doc: 'The size of a file in bytes.',
  positional: { path: fileOrName },
  returns: 'int',
});
export const READ = signature({
  doc: 'The text of a file outside the build folder. A change in it runs setup again.',
  positional: { path: fileOrName },
  keywords: { encoding },
  returns: 'str',
  since: '0.57.0',
});
export const EXPANDUSER = signature({
  doc: 'Replaces a leading `~` or `~user` with the home folder.',
  positional: { path: str },
  returns: 'str',
  since: '0.54.0',
});
export const AS_POSIX = signature({
  doc: 'Turns the backslashes of a Windows path into slashes.',
  positional: { path: str },
  returns: 'str',
  since: '0.54.0',
});
export const PARENT = signature({ ...PATH_PART, doc: "The path without its last part, or `'.'` if it has only one." });
export const NAME = signature({ ...PATH_PART, doc: 'The last part of the path.' });
export const STEM = signature({
  ...PATH_PART,
  doc: 'The last part of the path, without its last suffix.',
  since: '0.54.0',
});
export const SUFFIX = signature({ ...PATH_PART, doc: 'The last suffix of the path, with its dot.', since: '1.9.0' });
export const REPLACE_SUFFIX = signature({
  doc: 'The path with another last suffix. An empty one just removes it.',
  positional: {
    ...PATH_PART.positional,
    suffix: str.check((suffix) => (/^$|^\./.test(suffix) ? undefined : `must start with a dot, as '.${suffix}' does`)),
  },
  returns: 'str',
});
export const RELATIVE_TO = signature({
  doc: 'The path that leads to `target` from the folder `start`.',
  positional: { target: pathValue, start: pathValue },
  returns: 'str',
  since: '1.3.0',
});
export const COPYFILE = signature({
  doc: 'Copies a file into the build folder during the build, under its own name or a new one.',
  positional: {
    source: oneOf(str, file),
    name: str
      .check((name) => (/[/\\]/.test(name) ? 'must be a plain name; use build_subdir for a folder' : undefined))
      .optional(),
  },
  keywords: {
    install: bool.default(false),
    install_dir: str.optional(),
    install_mode: INSTALL_KEYWORDS.install_mode,
    install_tag: str.optional(),
    build_subdir: str.default('').since('1.12.0').doc('A folder below the current build folder to copy into.'),
  },
  returns: 'custom_tgt',
  since: '0.64.0',
});
