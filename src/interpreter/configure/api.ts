export { ConfigurationData, configurationData, configurationDict } from './configuration-data.js';
