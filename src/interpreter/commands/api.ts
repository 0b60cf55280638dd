export { commandValue, type CommandValue } from './command-words.js';
export { CustomTargetIndex, CustomTargetObject, customTarget, customTargetIndex } from './custom-target-object.js';
export { GeneratedListObject, generatedList } from './generated-list.js';
export { ProgramObject, program } from './program.js';
