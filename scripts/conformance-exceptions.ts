const BY_REASON: Readonly<Record<string, readonly string[]>> = {
  "Meson's source distribution lacks its symbolic links, so it fails under Meson too": [
    'common/268 install functions and follow symlinks',
    'warning/8 meson.options',
  ],
  'it tests that expect_error refuses the wrong words, which --any-wording turns off': ['common/261 testcase clause'],
};

/** The cases of Meson's suite that kaon is known not to pass, each with the reason. */
export const EXCEPTIONS: ReadonlyMap<string, string> = new Map(
  Object.entries(BY_REASON).flatMap(([reason, names]) => names.map((name) => [name, reason])),
);
