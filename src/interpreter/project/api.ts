export { FeatureOption, featureOption, required, requirementOf, type Requirement } from './feature-option.js';
export { optionSettings, type OptionSettings } from '../../options/assignment.js';
export { onSubprojectAttempt } from './subprojects.js';
