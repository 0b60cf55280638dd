/** Text is encoded once this much has gathered. */
const BATCH_LENGTH = 16_384;
/** Of UTF-8, for one UTF-16 unit. */
const MOST_BYTES = 3;
/** A file that outgrows its first buffer gets this much. Memory that is never written costs nothing, and a copy does. */
const ROOMY_BYTES = 12 * 1024 * 1024;

/** Gathers a large file as UTF-8. Its pieces are encoded as they come, so the garbage collector never has to move them. */
export class ByteWriter {
  private readonly encoder = new TextEncoder();
  private bytes = new Uint8Array(0);
  private length = 0;
  private pending = '';

  write(text: string): void {
    this.pending += text;
    if (this.pending.length >= BATCH_LENGTH) this.encode();
  }

  private writeJsonArray(items: readonly unknown[]): void {
    this.write('[');
    items.forEach((item, index) => this.write((index > 0 ? ',' : '') + JSON.stringify(item)));
    this.write(']');
  }

  /** Writes what `JSON.stringify` gives for a plain object, an item of each of its arrays at a time. */
  writeJsonObject(object: object): void {
    const members = Object.entries(object).filter(([, value]) => value !== undefined);
    this.write('{');
    members.forEach(([key, value], index) => {
      this.write(`${index > 0 ? ',' : ''}${JSON.stringify(key)}:`);
      if (Array.isArray(value)) this.writeJsonArray(value);
      else this.write(JSON.stringify(value));
    });
    this.write('}');
  }

  finish(): Uint8Array {
    this.encode();
    return this.bytes.subarray(0, this.length);
  }

  private encode(): void {
    const needed = this.length + this.pending.length * MOST_BYTES;
    if (needed > this.bytes.length) {
      const larger = new Uint8Array(Math.max(needed * 2, this.length > 0 ? ROOMY_BYTES : 0));
      larger.set(this.bytes.subarray(0, this.length));
      this.bytes = larger;
    }
    this.length += this.encoder.encodeInto(this.pending, this.bytes.subarray(this.length)).written;
    this.pending = '';
  }
}
