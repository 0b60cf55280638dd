import type { Language } from '../../graph/toolchain.js';
import type { WordsByVersion } from './family.js';

/** GCC has no `-Weverything`. These are what `warning_level=everything` adds to level 3, for both languages. */
export const COMMON_WARNINGS: WordsByVersion = [
  [
    '0',
    `-Wcast-qual -Wconversion -Wfloat-equal -Wformat=2 -Winline -Wmissing-declarations -Wredundant-decls -Wshadow
     -Wundef -Wuninitialized -Wwrite-strings -Wdisabled-optimization -Wpacked -Wpadded -Wmultichar -Wswitch-default
     -Wswitch-enum -Wunused-macros -Wmissing-include-dirs -Wunsafe-loop-optimizations -Wstack-protector
     -Wstrict-overflow=5 -Warray-bounds=2 -Wlogical-op -Wstrict-aliasing=3 -Wvla -Wdouble-promotion
     -Wsuggest-attribute=const -Wsuggest-attribute=noreturn -Wsuggest-attribute=pure -Wtrampolines
     -Wvector-operation-performance -Wsuggest-attribute=format -Wdate-time`,
  ],
  ['5', '-Wformat-signedness -Wnormalized=nfc'],
  ['6', '-Wduplicated-cond -Wnull-dereference -Wshift-negative-value -Wshift-overflow=2 -Wunused-const-variable=2'],
  ['7', '-Walloca -Walloc-zero -Wformat-overflow=2 -Wformat-truncation=2 -Wstringop-overflow=3 -Wduplicated-branches'],
  ['8', '-Wcast-align=strict -Wsuggest-attribute=cold -Wsuggest-attribute=malloc'],
  ['9', '-Wattribute-alias=2'],
  ['10', '-Wanalyzer-too-complex -Warith-conversion'],
  ['12', '-Wbidi-chars=ucn -Wopenacc-parallelism -Wtrivial-auto-var-init'],
];

export const LANGUAGE_WARNINGS: Readonly<Partial<Record<Language, WordsByVersion>>> = {
  c: [
    [
      '0',
      `-Wbad-function-cast -Wmissing-prototypes -Wnested-externs -Wstrict-prototypes -Wold-style-definition -Winit-self
       -Wc++-compat`,
    ],
  ],
  cpp: [
    [
      '0',
      `-Wctor-dtor-privacy -Weffc++ -Wnon-virtual-dtor -Wold-style-cast -Woverloaded-virtual -Wsign-promo
       -Wstrict-null-sentinel -Wnoexcept -Wzero-as-null-pointer-constant -Wabi-tag -Wuseless-cast
       -Wconditionally-supported`,
    ],
    ['5', '-Wsuggest-final-methods -Wsuggest-final-types -Wsuggest-override'],
    ['6', '-Wmultiple-inheritance -Wplacement-new=2 -Wvirtual-inheritance'],
    ['7', '-Waligned-new=all -Wnoexcept-type -Wregister'],
    ['8', '-Wcatch-value=3 -Wextra-semi'],
    ['9', '-Wdeprecated-copy-dtor -Wredundant-move'],
    ['10', '-Wcomma-subscript -Wmismatched-tags -Wredundant-tags -Wvolatile'],
    ['11', '-Wdeprecated-enum-enum-conversion -Wdeprecated-enum-float-conversion -Winvalid-imported-macros'],
  ],
};
