import { join } from 'node:path';
import { BuildError, createDiagnostic, pointSpan, type Diagnostic } from '../diagnostics/diagnostic.js';
import type { Host } from '../host/host.js';
import { readText } from '../host/text.js';
import { changedAssignments, mergeAssignments, parseAssignments, type Assignment } from './assignments.js';
import { Configuration } from './configuration.js';
import { N } from './model.js';
import { parseTree, type Listener } from './parsing/parse.js';
import { readRecord, recordPath, serializeChange, serializeRecord, type FolderRecord, type Recipe } from './record.js';
import { forcedSymbols, unknownSymbols, unmetWishes } from './review.js';
import { settingsOf, type Setting } from './settings.js';
import { optionsOf, renderConfig } from './write.js';

/** A tree with its values, and all that is wrong with the lines that asked for them. */
export interface Resolution {
  readonly recipe: Recipe;
  readonly configuration: Configuration;
  readonly settings: readonly Setting[];
  /** Lines of fragments that are malformed, or do not take effect. */
  readonly faults: readonly Diagnostic[];
  /** Lines of fragments that name no symbol. */
  readonly unknown: readonly Diagnostic[];
  /** The same for the user's edits, and what `select` forces. */
  readonly remarks: readonly Diagnostic[];
}

type Write = (path: string, data: string | Uint8Array) => void;

function asLine({ name, text }: Assignment): string {
  return `${name}=${text ?? 'n'}`;
}

/**
 * The `.config` of a build folder. It follows the fragments and the tree's defaults until a user edits it. From then on
 * it is the user's, until what the fragments ask for changes.
 */
export class ConfigFolder {
  readonly configPath: string;
  private readonly earlier: FolderRecord | undefined;
  private readonly found: Uint8Array | undefined;
  private readonly faults: Diagnostic[] = [];
  private readonly remarks: Diagnostic[] = [];
  private readonly asked: readonly Assignment[];
  private readonly present: readonly Assignment[];
  /** The lines that the user has changed since kaon wrote the file. */
  private readonly edits: readonly Assignment[];
  /** The names whose lines the user has taken out. */
  private readonly removed: ReadonlySet<string>;
  readonly keepsEdits: boolean;
  private mustSetAside: boolean;

  constructor(
    private readonly host: Host,
    readonly folder: string,
    { fragments, prefix }: Pick<Recipe, 'fragments' | 'prefix'>,
  ) {
    const path = (this.configPath = join(folder, '.config'));
    const earlier = (this.earlier = readRecord(host, folder));
    this.asked = mergeAssignments(fragments.map((fragment) => this.readFragment(fragment, prefix)));
    this.found = host.readFile(path);
    this.present = parseAssignments(readText(host, path) ?? '', path, earlier?.prefix ?? prefix, (warning) =>
      this.remarks.push(warning),
    );
    const written = parseAssignments(earlier?.written ?? '', path, earlier?.prefix ?? prefix);
    this.edits = changedAssignments(written, this.present);
    const presentNames = new Set(this.present.map(({ name }) => name));
    this.removed = new Set(written.map(({ name }) => name).filter((name) => !presentNames.has(name)));
    const hasEdits =
      this.found !== undefined && (this.edits.length > 0 || this.removed.size > 0 || earlier?.hasEdits === true);
    const isOutdated = earlier !== undefined && earlier.asked.join('\n') !== this.asked.map(asLine).join('\n');
    this.keepsEdits = hasEdits && !isOutdated;
    this.mustSetAside = hasEdits && isOutdated;
  }

  resolve(recipe: Recipe, listener: Listener): Resolution {
    const { asked, keepsEdits } = this;
    const { prefix } = recipe;
    const env = { ...this.earlier?.inherited, ...this.host.env, ...recipe.env };
    const tree = parseTree(this.host, { roots: recipe.roots, env, cwd: this.folder }, listener);
    const unedited = new Configuration(tree, asked);
    const configuration = keepsEdits ? new Configuration(tree, this.withEdits()) : unedited;
    const edits = keepsEdits ? this.edits : [];
    return {
      recipe,
      configuration,
      settings: settingsOf(configuration, prefix),
      faults: [...this.faults, ...unmetWishes(unedited, asked, prefix)],
      unknown: unknownSymbols(unedited, asked, prefix),
      remarks: [
        ...this.remarks,
        ...unknownSymbols(configuration, edits, prefix),
        ...unmetWishes(configuration, edits, prefix),
        ...forcedSymbols(configuration, prefix),
      ],
    };
  }

  /**
   * Brings `.config` up to date for the commands that run during the setup. While subprojects that added to the tree last
   * time are still to come, their lines stay.
   */
  saveSoFar(resolution: Resolution, write: Write, listener: Listener): void {
    const { recipe, configuration } = resolution;
    if (recipe.roots.length >= (this.earlier?.roots.length ?? 0)) return this.save(resolution, write, listener);
    const own = renderConfig(configuration, recipe.prefix);
    const pending = this.present.filter(({ name }) => !configuration.tree.symbols.get(name)?.type);
    const text = own + (this.keepsEdits ? pending : []).map((line) => `${recipe.prefix}${asLine(line)}\n`).join('');
    const lines = [...parseAssignments(own, this.configPath, recipe.prefix), ...pending];
    const isSame = lines.length === this.present.length && changedAssignments(this.present, lines).length === 0;
    if (!isSame) this.store(resolution, text, write, listener);
  }

  /** Writes `.config` and its record. */
  save(resolution: Resolution, write: Write, listener: Listener): void {
    this.store(resolution, renderConfig(resolution.configuration, resolution.recipe.prefix), write, listener);
  }

  /** Edits that the text replaces are first copied to a file that is not there yet. */
  private store({ recipe, configuration }: Resolution, written: string, write: Write, listener: Listener): void {
    const { configPath, found } = this;
    if (this.mustSetAside && found && !Buffer.from(written).equals(found)) {
      let number = 1;
      while (this.host.status(`${configPath}.old.${number}`)) number++;
      write(`${configPath}.old.${number}`, found);
      this.mustSetAside = false;
      const message = `the fragments have changed, so they replace this edited .config; the old file is kept as .config.old.${number}`;
      listener.warn(createDiagnostic('warning', message, { span: pointSpan(configPath, 1) }));
    }
    const inherited = [...configuration.tree.environment].filter(([name]) => !Object.hasOwn(recipe.env, name));
    const record = {
      ...recipe,
      inherited: Object.fromEntries(inherited),
      asked: this.asked.map(asLine),
      written,
      hasEdits: this.keepsEdits,
      unanswered: this.unanswered(configuration),
    };
    // After a kill between the two last writes, kaon's own lines would otherwise pass for the user's edits.
    if (!Buffer.from(written).equals(this.host.readFile(configPath) ?? new Uint8Array())) {
      write(recordPath(this.folder), serializeChange(readRecord(this.host, this.folder), record));
    }
    write(configPath, written);
    write(recordPath(this.folder), serializeRecord(record));
  }

  private readFragment(path: string, prefix: string): Assignment[] {
    const text = readText(this.host, path);
    if (text === undefined) throw new BuildError(`the fragment '${path}' does not exist`);
    return parseAssignments(text, path, prefix, (warning) => this.faults.push(warning));
  }

  /** A line that `.config` only repeats stays the fragment's. The newest edits come last, so they win a choice. */
  private withEdits(): Assignment[] {
    const edits = new Set(this.edits);
    const own = changedAssignments(this.asked, this.present);
    const asked = this.asked.filter(({ name }) => !this.removed.has(name));
    return mergeAssignments([asked, own.filter((line) => !edits.has(line)), [...edits]]);
  }

  private unanswered(configuration: Configuration): string[] {
    if (!this.earlier || !this.found) return [];
    const waiting = new Set(this.earlier.unanswered);
    const seen = new Set(this.present.map(({ name }) => name));
    const answered = new Set([...this.asked, ...this.edits].map(({ name }) => name));
    return optionsOf(configuration)
      .filter((symbol) => configuration.of(symbol).visibility !== N)
      .map(({ name }) => name)
      .filter((name) => !answered.has(name) && (waiting.has(name) || !seen.has(name)));
  }
}
