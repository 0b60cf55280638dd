import { join } from 'node:path';
import type { Graph } from '../../graph/graph.js';
import type { Host } from '../../host/host.js';
import { readText } from '../../host/text.js';
import { LOG_FILE } from '../../setup/log.js';
import { renderDot } from './dot.js';
import { renderHtml } from './html.js';
import { outlineOf, type ExcerptReader } from './outline.js';

const EXCERPT_LINES = 16;
const EXCERPT_WIDTH = 400;

/** A file that has changed since the setup gives no excerpt, as its lines may have moved. */
function excerptReader(host: Host, { buildDir }: Graph): ExcerptReader {
  const setupMs = host.status(join(buildDir, LOG_FILE))?.modifiedMs ?? 0;
  const files = new Map<string, readonly string[]>();
  const read = (file: string): string[] => {
    const status = host.status(file);
    return status?.kind === 'file' && status.modifiedMs <= setupMs ? (readText(host, file)?.split('\n') ?? []) : [];
  };
  return ({ file, line, endLine }) => {
    const lines = files.get(file) ?? read(file);
    files.set(file, lines);
    if (lines.length < line) return undefined;
    const last = Math.min(endLine, line - 1 + EXCERPT_LINES);
    const shown = lines
      .slice(line - 1, last)
      .map((text) => (text.length > EXCERPT_WIDTH ? `${text.slice(0, EXCERPT_WIDTH)}…` : text));
    return [...shown, ...(last < endLine ? ['…'] : [])].join('\n');
  };
}

export const GRAPH_FORMATS = {
  json: (graph: Graph): string => `${JSON.stringify(graph)}\n`,
  dot: (graph: Graph): string => renderDot(outlineOf(graph)),
  html: (graph: Graph, host: Host): string => renderHtml(outlineOf(graph, excerptReader(host, graph))),
};

export type GraphFormat = keyof typeof GRAPH_FORMATS;
