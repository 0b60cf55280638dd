export { cargoCrates, cargoWorkspace, CARGO_OBJECTS, CRATES, WORKSPACE } from './entry-points.js';
