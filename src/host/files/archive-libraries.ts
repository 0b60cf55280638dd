/* eslint-disable @typescript-eslint/no-require-imports -- configuring is synchronous, and most runs need neither. */
import type AdmZip from 'adm-zip';
import type * as Tar from 'tar';

export function loadTar(): typeof Tar {
  return require('tar') as typeof Tar;
}

export function loadZip(): typeof AdmZip {
  return require('adm-zip') as typeof AdmZip;
}
