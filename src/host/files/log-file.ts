import { closeSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileError } from '../node-host.js';

/** A file that is written bit by bit, so that another program can follow it. */
export class LogFile {
  private readonly descriptor: number;

  constructor(readonly path: string) {
    try {
      mkdirSync(dirname(path), { recursive: true });
      this.descriptor = openSync(path, 'w');
    } catch (error) {
      throw fileError('write', path, error);
    }
  }

  append(text: string): void {
    try {
      writeFileSync(this.descriptor, text);
    } catch (error) {
      throw fileError('write', this.path, error);
    }
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
