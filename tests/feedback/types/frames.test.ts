import fc from 'fast-check';
import { expect, test } from 'vitest';
import { frame, frameReader } from '../../../src/feedback/types/engines/frames.ts';
import { holds } from '../../support/seeded.ts';

test('messages survive however the stream is cut', () => {
  const texts = fc.array(
    fc.oneof(fc.string({ unit: 'grapheme' }), fc.constant('\r\n\r\nContent-Length: 1')),
  );
  holds(texts, fc.integer({ min: 1, max: 200 }), (sent, size) => {
    const stream = Buffer.from(sent.map((result) => frame({ result })).join(''));
    const received = [];
    const read = frameReader(({ result }) => received.push(result));
    for (let start = 0; start < stream.length; start += size)
      read(stream.subarray(start, start + size));
    expect(received).toEqual(sent);
  });
});
