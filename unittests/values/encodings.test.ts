import { expect, it } from 'vitest';
import { Encoding } from '../../src/values/encodings.js';

it.each([
  ['UTF8', '\ufeffé', 'efbbbfc3a9'],
  ['utf-8-sig', 'a', 'efbbbf61'],
  ['latin_1', '\x80é', '80e9'],
  ['cp1252', '€é', '80e9'],
  ['koi8_r', 'да', 'c4c1'],
  ['iso8859_15', '€', 'a4'],
  ['shift_jis', 'a日', '6193fa'],
  ['utf-16', 'a', 'fffe6100'],
  ['utf_16_be', 'a', '0061'],
])('reads and writes %s', (name, text, hex) => {
  const encoding = new Encoding(name);
  expect(Buffer.from(encoding.encode(text)).toString('hex')).toBe(hex);
  expect(encoding.decode(Buffer.from(hex, 'hex'), 'file')).toBe(text);
});

it('refuses what it cannot do', () => {
  expect(() => new Encoding('klingon')).toThrow("the encoding 'klingon' is unknown");
  expect(() => new Encoding('ascii').decode(Buffer.from('é'), 'a.in')).toThrow("'a.in' is not valid ascii");
  expect(() => new Encoding('koi8-r').encode('é')).toThrow('koi8-r cannot hold');
});
