import type { Area } from '../area.js';
import { CustomTargetFunctions } from './custom-target.js';
import { CustomTargetIndex, CustomTargetObject } from './custom-target-object.js';
import { EnvironmentFunctions, EnvironmentObject } from './environment.js';
import { FindProgramFunctions } from './find-program.js';
import { GeneratedListObject } from './generated-list.js';
import { GeneratorFunctions, GeneratorObject } from './generator.js';
import { ProgramObject } from './program.js';
import { RunCommandFunctions } from './run-command.js';
import { CompilerRunResultObject } from './run-result.js';
import { AliasTargetObject, RunTargetFunctions, RunTargetObject } from './run-targets.js';
import { VcsTagFunctions } from './vcs-tag.js';

export const COMMANDS_AREA: Area = {
  title: 'Commands',
  functions: [
    FindProgramFunctions,
    RunCommandFunctions,
    EnvironmentFunctions,
    CustomTargetFunctions,
    GeneratorFunctions,
    RunTargetFunctions,
    VcsTagFunctions,
  ],
  objects: {
    program: ProgramObject,
    runresult: CompilerRunResultObject,
    env: EnvironmentObject,
    custom_tgt: CustomTargetObject,
    custom_idx: CustomTargetIndex,
    generator: GeneratorObject,
    generated_list: GeneratedListObject,
    run_tgt: RunTargetObject,
    alias_tgt: AliasTargetObject,
  },
};
