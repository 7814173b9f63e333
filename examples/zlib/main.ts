import { BEST_COMPRESSION, FINISH, NO_FLUSH, ZStream } from "./generated/zlib/index.js";

/** Feeds the chunks through a stream, with an output buffer that is far smaller than they are. */
function pump(stream: ZStream, chunks: Uint8Array[], step: (isLast: boolean) => void): Uint8Array[] {
  const output: Uint8Array[] = [];
  for (const chunk of chunks) {
    stream.nextIn = chunk;
    do {
      const buffer = new Uint8Array(256);
      stream.nextOut = buffer;
      step(chunk === chunks.at(-1));
      output.push(buffer.subarray(0, buffer.length - stream.availOut));
    } while (stream.availOut === 0);
  }
  return output;
}

const lines = Array.from({ length: 500 }, (_, n) => Buffer.from(`line ${n}\n`));

using deflater = ZStream.deflateInit(BEST_COMPRESSION);
const packed = pump(deflater, lines, (isLast) => deflater.deflate(isLast ? FINISH : NO_FLUSH));

using inflater = ZStream.inflateInit();
const unpacked = pump(inflater, packed, () => inflater.inflate(NO_FLUSH));

console.log(`${deflater.totalIn} bytes, smaller when packed: ${deflater.totalOut < deflater.totalIn}`);
console.log(`the same afterwards: ${Buffer.concat(unpacked).equals(Buffer.concat(lines))}`);
