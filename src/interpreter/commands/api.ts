export type { EnvironmentChange } from '../../graph/inputs.js';
export { commandValue, shellScript, type CommandValue } from './command-words.js';
export { addCustomTarget, inputValue, type CustomTargetRequest, type InputValue } from './custom-target.js';
export { CustomTargetIndex, CustomTargetObject, customTarget, customTargetIndex } from './custom-target-object.js';
export { GeneratedListObject, generatedList } from './generated-list.js';
export { INSTALL_KEYWORDS } from './output-install.js';
export { ProgramObject, program } from './program.js';
export { addAliasTarget, addRunTarget, type RunTargetRequest } from './run-targets.js';
