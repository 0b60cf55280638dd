import { cmakeString } from '../../interpreter/module-api.js';

export const COMPATIBILITIES = ['AnyNewerVersion', 'SameMajorVersion', 'SameMinorVersion', 'ExactVersion'] as const;

export type Compatibility = (typeof COMPATIBILITIES)[number];

/** The parts of the version that a request must share with the package. */
const SHARED_PARTS: Readonly<Record<Compatibility, readonly string[]>> = {
  AnyNewerVersion: [],
  SameMajorVersion: ['MAJOR'],
  SameMinorVersion: ['MAJOR', 'MINOR'],
  ExactVersion: ['MAJOR', 'MINOR', 'PATCH'],
};

function compatibilityTest(version: string, compatibility: Compatibility): string[] {
  const numbers = /^\d+(\.\d+)*/.exec(version)?.[0].split('.').map(Number) ?? [];
  const shared = SHARED_PARTS[compatibility].map((part, index) => ({ part, number: numbers[index] ?? 0 }));
  const refuseIf = (condition: string): string[] => [
    `if(${condition})`,
    '  set(PACKAGE_VERSION_COMPATIBLE FALSE)',
    'endif()',
  ];
  // A range must end within the series too: at most at the first version of the next, which it then excludes.
  const nextSeries = shared.map(({ number }, index) => number + (index === shared.length - 1 ? 1 : 0)).join('.');
  const pastTop = (kind: string, order: string, limit: string): string[] =>
    refuseIf(`PACKAGE_FIND_VERSION_RANGE_MAX STREQUAL "${kind}" AND ${limit} ${order} PACKAGE_FIND_VERSION_MAX`);
  return [
    'set(PACKAGE_VERSION_COMPATIBLE TRUE)',
    ...(compatibility === 'ExactVersion' ? [] : refuseIf('PACKAGE_VERSION VERSION_LESS PACKAGE_FIND_VERSION')),
    ...shared.flatMap(({ part, number }) => refuseIf(`NOT PACKAGE_FIND_VERSION_${part} EQUAL ${number}`)),
    ...pastTop('INCLUDE', 'VERSION_GREATER', 'PACKAGE_VERSION'),
    ...pastTop('EXCLUDE', 'VERSION_GREATER_EQUAL', 'PACKAGE_VERSION'),
    ...(shared.length === 0 ? [] : pastTop('INCLUDE', 'VERSION_LESS_EQUAL', nextSeries)),
    ...(shared.length === 0 ? [] : pastTop('EXCLUDE', 'VERSION_LESS', nextSeries)),
  ];
}

function architectureTest(pointerSize: number): string[] {
  return [
    '',
    `if(CMAKE_SIZEOF_VOID_P AND NOT CMAKE_SIZEOF_VOID_P EQUAL ${pointerSize})`,
    `  set(PACKAGE_VERSION "\${PACKAGE_VERSION} (${pointerSize * 8}bit)")`,
    '  set(PACKAGE_VERSION_UNSUITABLE TRUE)',
    'endif()',
  ];
}

/** The text of `NAMEConfigVersion.cmake`. Without a pointer size, the package suits every architecture. */
export function renderVersionFile(version: string, compatibility: Compatibility, pointerSize?: number): string {
  const lines = [
    `# Generated. It tells find_package() whether this package suits a request, by the rule ${compatibility}.`,
    '',
    `set(PACKAGE_VERSION ${cmakeString(version)})`,
    ...compatibilityTest(version, compatibility),
    'if(PACKAGE_FIND_VERSION STREQUAL PACKAGE_VERSION)',
    '  set(PACKAGE_VERSION_EXACT TRUE)',
    'endif()',
    ...(pointerSize === undefined ? [] : architectureTest(pointerSize)),
  ];
  return `${lines.join('\n')}\n`;
}
