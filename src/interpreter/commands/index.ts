import type { Area } from '../area.js';
import { CustomTargetIndex, CustomTargetObject } from './custom-target-object.js';
import { EnvironmentFunctions, EnvironmentObject } from './environment.js';
import { GeneratedListObject } from './generated-list.js';
import { ProgramObject } from './program.js';
import { CompilerRunResultObject } from './run-result.js';

export const COMMANDS_AREA: Area = {
  title: 'Commands',
  functions: [EnvironmentFunctions],
  objects: {
    program: ProgramObject,
    runresult: CompilerRunResultObject,
    env: EnvironmentObject,
    custom_tgt: CustomTargetObject,
    custom_idx: CustomTargetIndex,
    generated_list: GeneratedListObject,
  },
};
