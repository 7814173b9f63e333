import { isUtf8 } from "node:buffer";

/** A byte that is not UTF-8 is held as the lone surrogate at this offset, which no real text contains. */
const STRAY_BYTE_BASE = 0xdc00;
const STRAY_BYTES = /[\udc80-\udcff]/gu;
/** Windows-1252 is Latin-1 but for the 32 characters from 0x80. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
const DOS_END_OF_FILE = "\x1a";

/** A text file in UTF-8, UTF-16, UTF-32 or Latin-1, without its byte-order mark and with `\n` line ends. */
export function decodeText(bytes: Uint8Array): string {
  return readable(decodeSource(bytes));
}

/** As `decodeText`, but bytes that are not UTF-8 stay recognisable (see `strayByte`), as C strings need. */
export function decodeSource(bytes: Uint8Array): string {
  let text = decodeUnits(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  if (text.startsWith("\ufeff")) text = text.slice(1);
  if (text.endsWith(DOS_END_OF_FILE)) text = text.slice(0, -1);
  return text.includes("\r") ? text.split("\r\n").join("\n").split("\r").join("\n") : text;
}

/** Shows the stray bytes in text from `decodeSource` as Windows-1252. The length stays the same. */
export function readable(text: string): string {
  if (text.search(STRAY_BYTES) < 0) return text;
  const units = Buffer.from(text, "utf16le");
  for (let index = 0; index < text.length; index++) {
    const code = text.codePointAt(index) as number;
    const byte = strayByte(code);
    if (code > 0xffff) index++;
    else if (byte !== undefined) units.writeUInt16LE(WINDOWS_1252.charCodeAt(byte - 0x80) || byte, index * 2);
  }
  return units.toString("utf16le");
}

/** The byte that a code point from `decodeSource` stands for, if it was not UTF-8. */
export function strayByte(codePoint: number): number | undefined {
  const byte = codePoint - STRAY_BYTE_BASE;
  return byte >= 0x80 && byte <= 0xff ? byte : undefined;
}

function decodeUnits(bytes: Buffer): string {
  const mark = bytes.length >= 4 && bytes.length % 4 === 0 ? bytes.readUInt32BE(0) : 0;
  if (mark === 0xfffe0000) return decodeUtf32(bytes);
  if (mark === 0x0000feff) return decodeUtf32(Buffer.from(bytes).swap32());
  const order = utf16Order(bytes);
  if (order) return new TextDecoder(order).decode(bytes);
  return isUtf8(bytes) ? bytes.toString("utf8") : decodeMixed(bytes);
}

/** Without a mark, UTF-16 shows in that every other byte of ASCII is zero. */
function utf16Order(bytes: Buffer): "utf-16le" | "utf-16be" | undefined {
  if (bytes.length < 2) return undefined;
  if (bytes.readUInt16LE(0) === 0xfeff) return "utf-16le";
  if (bytes.readUInt16BE(0) === 0xfeff) return "utf-16be";
  if (bytes.length % 2 !== 0) return undefined;
  if (bytes[0] !== 0 && bytes[1] === 0) return "utf-16le";
  return bytes[0] === 0 && bytes[1] !== 0 ? "utf-16be" : undefined;
}

function decodeUtf32(bytes: Buffer): string {
  const units = Buffer.alloc(bytes.length);
  let length = 0;
  for (let offset = 0; offset < bytes.length; offset += 4) {
    const code = bytes.readUInt32LE(offset);
    length += units.write(String.fromCodePoint(code > 0x10ffff ? 0xfffd : code), length, "utf16le");
  }
  return units.toString("utf16le", 0, length);
}

/** One file often has both: UTF-8 from one editor, and Latin-1 from another. */
function decodeMixed(bytes: Buffer): string {
  const units = Buffer.alloc(bytes.length * 2);
  let length = 0;
  for (let offset = 0; offset < bytes.length; ) {
    const lead = bytes[offset] as number;
    const size = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
    if (lead >= 0xc2 && ((bytes[offset + 1] ?? 0) & 0xc0) === 0x80 && isUtf8(bytes.subarray(offset, offset + size))) {
      length += units.write(bytes.toString("utf8", offset, offset + size), length, "utf16le");
      offset += size;
    } else {
      length = units.writeUInt16LE(lead < 0x80 ? lead : STRAY_BYTE_BASE + lead, length);
      offset++;
    }
  }
  return units.toString("utf16le", 0, length);
}
