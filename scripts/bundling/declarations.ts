import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor';
import { execaSync } from 'execa';

export interface Declarations {
  /** One file with all that the package exports, and nothing that is marked as internal. */
  readonly rollup: string;
  /** The same without comments, and sorted, for review. */
  readonly report: string;
}

/** API Extractor drops the `type` of `export type { SomeClass }`, which would promise a value that is not there. */
function withTypeOnlyClasses(text: string): string {
  return text.replace(
    /^export ((?:declare )?(?:abstract )?class (Type|BuildObject)\b[^]*?^\})/gm,
    '$1\nexport type { $2 };',
  );
}

function extract(folder: string): Declarations {
  const entryPoint = join(folder, 'types/src/index.d.ts');
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: resolve('package.json'),
    configObject: {
      projectFolder: resolve('.'),
      mainEntryPointFilePath: entryPoint,
      newlineKind: 'lf',
      // No types of Node: a user of the package need not have them.
      compiler: {
        overrideTsconfig: { compilerOptions: { strict: true, target: 'ES2023', types: [] }, files: [entryPoint] },
      },
      apiReport: {
        enabled: true,
        reportFileName: 'report',
        reportFolder: folder,
        reportTempFolder: join(folder, 'new'),
        includeForgottenExports: true,
      },
      dtsRollup: { enabled: true, untrimmedFilePath: join(folder, 'rollup.d.ts') },
      messages: { extractorMessageReporting: { default: { logLevel: ExtractorLogLevel.None } } },
    },
  });
  const { succeeded } = Extractor.invoke(config, {
    localBuild: true,
    messageCallback: (message) => void (message.handled = message.logLevel !== ExtractorLogLevel.Error),
  });
  if (!succeeded) throw new Error('the declarations could not be rolled up');
  const read = (name: string): string => withTypeOnlyClasses(readFileSync(join(folder, name), 'utf8'));
  return {
    rollup: read('rollup.d.ts'),
    report: read('report.api.md').replace(/^ *\/\/ (?:@public)? ?(?:\(undocumented\))?\n/gm, ''),
  };
}

export function buildDeclarations(): Declarations {
  const folder = mkdtempSync(join(tmpdir(), 'kaon-types-'));
  try {
    const args = ['-p', 'tsconfig.types.json', '--outDir', join(folder, 'types')];
    execaSync('tsc', args, { preferLocal: true, stdio: 'inherit' });
    return extract(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
