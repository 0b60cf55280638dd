import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ByteWriter } from '../../src/host/byte-writer.js';

function written(write: (file: ByteWriter) => void) {
  const file = new ByteWriter();
  write(file);
  return Buffer.from(file.finish()).toString();
}

test('a long text of wide characters comes out whole', () => {
  const pieces = Array.from({ length: 20_000 }, (_, index) => `${index}é€€€😀`);
  expect(written((file) => pieces.forEach((piece) => file.write(piece)))).toBe(pieces.join(''));
});

test('an object comes out as JSON.stringify gives it', () => {
  const objects = fc.dictionary(fc.string(), fc.option(fc.jsonValue(), { nil: undefined }));
  fc.assert(
    fc.property(objects, (object) => written((file) => file.writeJsonObject(object)) === JSON.stringify(object)),
    { seed: 1 },
  );
});
