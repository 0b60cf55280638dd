import { join } from 'node:path';
import { findOnPath } from '../../host/search-path.js';
import { loadBuildFolder } from '../../setup/build-folder.js';
import { versionMeets } from '../../values/version.js';
import type { RunContext } from '../output.js';
import type { CaseSpec, Variant } from './spec.js';

export interface Skip {
  readonly reason: string;
  /** The case says that it is not meant for this machine, as opposed to lacking something here. */
  readonly expected: boolean;
}

/** Finds out, once for all cases, which tools and compilers this machine has. */
export class Requirements {
  private readonly answers = new Map<string, string | undefined>();

  constructor(
    private readonly context: RunContext,
    private readonly scratchDir: string,
  ) {}

  /** Why a case cannot run, if that is known before its setup. */
  unmet(spec: CaseSpec, variant: Variant): Skip | undefined {
    if (variant.ruledOutBy) return { reason: `${variant.ruledOutBy} is set`, expected: true };
    for (const [language, id] of variant.compilers) {
      const found = this.once(`compiler ${language}`, () => this.compilerId(language));
      if (found !== id) return { reason: `it is for the ${language} compiler ${id}`, expected: true };
    }
    for (const [tool, condition] of spec.tools) {
      const version = this.once(`tool ${tool}`, () => this.toolVersion(tool));
      if (version === undefined || !versionMeets(version, condition)) {
        return { reason: `it needs ${tool} ${condition}`, expected: variant.expectsSkip };
      }
    }
    return undefined;
  }

  private once(question: string, find: () => string | undefined): string | undefined {
    if (!this.answers.has(question)) this.answers.set(question, find());
    return this.answers.get(question);
  }

  private toolVersion(tool: string): string | undefined {
    const { host } = this.context;
    const path = findOnPath(host, tool);
    if (path === undefined) return undefined;
    const { stdout, stderr } = host.run({ argv: [path, '--version'] });
    return /\d+(\.\d+)+/.exec(stdout + stderr)?.[0] ?? '0';
  }

  private compilerId(language: string): string | undefined {
    const { host, selfCommand } = this.context;
    if (!/^\w+$/.test(language)) return undefined;
    const sourceDir = join(this.scratchDir, `compiler-${language}`);
    host.writeFile(join(sourceDir, 'meson.build'), `project('compiler', '${language}')\n`);
    if (host.run({ argv: [...selfCommand, 'setup', 'build'], cwd: sourceDir }).status !== 0) return undefined;
    const { compilers } = loadBuildFolder(host, join(sourceDir, 'build')).toolchains.host;
    return Object.values(compilers).find((compiler) => compiler.language === language)?.id;
  }
}
