import { join } from 'node:path';
import { createGenerator, type Schema } from 'ts-json-schema-generator';
import { GRAPH_VERSION } from '../../src/graph/graph.js';

const REPOSITORY = join(import.meta.dirname, '../..');

export const SCHEMA_PATH = join(REPOSITORY, `schema/graph-${GRAPH_VERSION}.json`);

/** The JSON Schema of the graph, from its types and their comments. Objects are open, so that fields can be added. */
export function graphSchema(): Schema {
  const generator = createGenerator({
    path: join(REPOSITORY, 'src/graph/graph.ts'),
    tsconfig: join(REPOSITORY, 'tsconfig.json'),
    schemaId: `urn:kaon:graph:${GRAPH_VERSION}`,
    additionalProperties: true,
    skipTypeCheck: true,
    topRef: false,
  });
  return { title: "kaon's build graph", ...generator.createSchema('Graph') };
}
