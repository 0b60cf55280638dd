// A case that needs another language skips itself, and is not listed.
const BY_REASON: Readonly<Record<string, readonly string[]>> = {
  'kaon allows outputs in subfolders': ['failing/25 output subdir'],
  'kaon reads a file with a byte-order mark like one without': [
    'failing/126 utf8 with bom',
    'failing/127 utf8 with bom subdir',
    'failing/128 utf8 with bom options',
  ],
  'it needs a module that kaon does not have': [
    'common/67 modules',
    'common/230 external project',
    'common/255 module warnings',
  ],
  'it needs CMake subprojects, which kaon does not have': [
    'failing/107 cmake executable dependency',
    'failing/117 cmake subproject error',
    'failing build/3 cmake subproject isolation',
  ],
  "Meson's source distribution lacks its symbolic links, so it fails under Meson too": [
    'common/268 install functions and follow symlinks',
    'warning/8 meson.options',
  ],
  "it prints a Python object's repr": ['common/266 format string'],
  'it tests that expect_error refuses the wrong words, which --any-wording turns off': ['common/261 testcase clause'],
};

/** The cases of Meson's suite that kaon is known not to pass, each with the reason. */
export const EXCEPTIONS: ReadonlyMap<string, string> = new Map(
  Object.entries(BY_REASON).flatMap(([reason, names]) => names.map((name) => [name, reason])),
);
