import { platform } from '#platform';
import { JtxError } from '../base/errors.js';
import { checkMemory } from '../base/limits.js';
import { load } from '../platform/load.js';
import { type ByteSource, fromCodes } from './bytes.js';

/** What an archive's central directory says of a member. The records are those of PKWARE's APPNOTE, section 4.3. */
export interface Entry {
  name: string;
  kind: 'file' | 'folder' | 'link';
  isEncrypted: boolean;
  method: number;
  checksum: number;
  size: number;
  packedSize: number;
  /** Where its packed bytes start. */
  start: number;
}

const MAX_MEMBERS = 1_000_000;

const LOCAL = { signature: 0x04034b50, length: 30 };
const CENTRAL = { signature: 0x02014b50, length: 46 };
const END = { signature: 0x06054b50, length: 22 };
const END_64 = { signature: 0x06064b50, length: 56 };
const LOCATOR_64 = { signature: 0x07064b50, length: 20 };
const EXTRA_ZIP64 = 0x0001;
const EXTRA_UNICODE_NAME = 0x7075;
const LONGEST_COMMENT = 0xffff;
/** A field with this value has its real one in the Zip64 extra field. */
const OVERFLOW = 0xffffffff;
const UNIX = 3;
const UNIX_LINK = 0xa;

/** Bytes 80 to FF in code page 437. */
const CP437 =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0';

export function damaged(detail: string, cause?: unknown): JtxError {
  return new JtxError('INPUT_MALFORMED', `the zip archive is damaged or cut short (${detail})`, {
    hint: 'Fetch or export it again.',
    cause,
  });
}

export const crc32 = (bytes: Uint8Array, before = 0): number => load('crc-32').buf(bytes, before) >>> 0;

/** The little-endian number of `length` bytes at `at`. */
function numberAt(bytes: Uint8Array, at: number, length: number): number {
  let value = 0;
  for (let index = at + length - 1; index >= at; index--) value = value * 256 + (bytes[index] ?? 0);
  return value;
}

function recordAt(source: ByteSource, at: number, { signature, length }: typeof END): Uint8Array | undefined {
  if (at < 0 || at + length > source.size) return undefined;
  const record = source.read(at, length);
  return numberAt(record, 0, 4) === signature ? record : undefined;
}

/** Whether it ends as an archive with no comment does. The last part of a split one has no mark at its start. */
export function endsAsZip(source: ByteSource): boolean {
  return recordAt(source, source.size - END.length, END) !== undefined;
}

/** Where the directory is. It must reach its end record: one that does not belongs to an archive inside this one. */
function findDirectory(source: ByteSource): { start: number; end: number; count: number } {
  const tailStart = Math.max(source.size - END.length - LONGEST_COMMENT, 0);
  const tail = source.read(tailStart, source.size - tailStart);
  for (let at = tail.length - END.length; at >= 0; at--) {
    if (numberAt(tail, at, 4) !== END.signature || at + END.length + numberAt(tail, at + 20, 2) > tail.length) continue;
    const locator = recordAt(source, tailStart + at - LOCATOR_64.length, LOCATOR_64);
    const end = locator ? numberAt(locator, 8, 8) : tailStart + at;
    const wide = locator && recordAt(source, end, END_64);
    const [disk, count, length, start] = wide
      ? [numberAt(wide, 16, 4), numberAt(wide, 32, 8), numberAt(wide, 40, 8), numberAt(wide, 48, 8)]
      : [numberAt(tail, at + 4, 2), numberAt(tail, at + 10, 2), numberAt(tail, at + 12, 4), numberAt(tail, at + 16, 4)];
    const endOfRecords = wide ? end + 12 + numberAt(wide, 4, 8) + LOCATOR_64.length : end;
    if (start + length !== end || endOfRecords !== tailStart + at) continue;
    if (disk !== 0) {
      throw new JtxError('INPUT_MALFORMED', 'this is one part of a split zip archive', {
        hint: 'Join the parts first, as with zip -s 0 FILE --out whole.zip.',
      });
    }
    const rest = fromCodes(tail.subarray(at + END.length + numberAt(tail, at + 20, 2)));
    if (rest.includes('PK\x03\x04')) throw damaged('another archive follows its end');
    return { start, end, count };
  }
  throw damaged('its list of members is missing');
}

function extraField(extra: Uint8Array, id: number): Uint8Array | undefined {
  for (let at = 0; at + 4 <= extra.length; at += 4 + numberAt(extra, at + 2, 2)) {
    if (numberAt(extra, at, 2) === id) return extra.subarray(at + 4, at + 4 + numberAt(extra, at + 2, 2));
  }
  return undefined;
}

/** Many tools write UTF-8 without its flag, and code page 437 is hardly ever valid UTF-8 by chance. */
function nameOf(raw: Uint8Array, extra: Uint8Array): string {
  const unicode = extraField(extra, EXTRA_UNICODE_NAME);
  const isCurrent = unicode && unicode.length > 5 && numberAt(unicode, 1, 4) === crc32(raw);
  const name =
    platform.fromUtf8(isCurrent ? unicode.subarray(5) : raw) ??
    fromCodes(raw).replace(/[\x80-\xff]/g, (char) => CP437[char.charCodeAt(0) - 0x80] as string);
  // PowerShell and older .NET part folders with a backslash.
  return name.replaceAll('\\', '/');
}

/** Reads one record of the directory, and checks it against the header that stands before the member. */
function entryAt(source: ByteSource, at: number): { entry: Entry; header: number; next: number } {
  const record = recordAt(source, at, CENTRAL);
  if (!record) throw damaged('its list of members cannot be read');
  const [nameLength, extraLength] = [numberAt(record, 28, 2), numberAt(record, 30, 2)];
  const rest = source.read(at + CENTRAL.length, nameLength + extraLength);
  const [rawName, extra] = [rest.subarray(0, nameLength), rest.subarray(nameLength)];
  const name = nameOf(rawName, extra);
  let wideAt = -8;
  const [size, packedSize, header] = [24, 20, 42].map((field) => {
    const value = numberAt(record, field, 4);
    const wide = value === OVERFLOW && extraField(extra, EXTRA_ZIP64);
    if (!wide) return value;
    wideAt += 8;
    return numberAt(wide, wideAt, 8);
  }) as [number, number, number];
  const local = recordAt(source, header, LOCAL);
  const localName = local && source.read(header + LOCAL.length, numberAt(local, 26, 2));
  if (!localName || fromCodes(localName) !== fromCodes(rawName)) throw damaged(`${name} is not where its list says`);
  const isLink = record[5] === UNIX && numberAt(record, 41, 1) >> 4 === UNIX_LINK;
  const entry: Entry = {
    name,
    kind: isLink ? 'link' : name.endsWith('/') && size === 0 ? 'folder' : 'file',
    isEncrypted: (numberAt(record, 8, 2) & 1) === 1,
    method: numberAt(record, 10, 2),
    checksum: numberAt(record, 16, 4),
    size,
    packedSize,
    start: header + LOCAL.length + localName.length + numberAt(local, 28, 2),
  };
  return { entry, header, next: at + CENTRAL.length + nameLength + extraLength + numberAt(record, 32, 2) };
}

export function checkCount(count: number): void {
  if (count <= MAX_MEMBERS) return;
  throw new JtxError('LIMIT_SIZE', `the zip archive passes the limit of ${MAX_MEMBERS / 1e6} million members`, {
    hint: 'If you trust it, unzip it and name its files.',
  });
}

export function readDirectory(source: ByteSource): Entry[] {
  const { start, end, count } = findDirectory(source);
  checkCount(count);
  const found: ReturnType<typeof entryAt>[] = [];
  let at = start;
  while (at < end) {
    checkCount(found.length + 1);
    const record = entryAt(source, at);
    checkMemory(record.next - at + CENTRAL.length);
    found.push(record);
    at = record.next;
  }
  // Tools that lack Zip64 let the count wrap round.
  if (at !== end || found.length % 0x10000 !== count % 0x10000 || found.length < count)
    throw damaged('its list of members is incomplete');
  // Members that share their bytes could expand without bound.
  let limit = start;
  for (const { entry, header } of found.toSorted((a, b) => b.header - a.header)) {
    if (entry.start + entry.packedSize > limit) throw damaged(`${entry.name} overlaps what follows it`);
    limit = header;
  }
  return found.map(({ entry }) => entry);
}
