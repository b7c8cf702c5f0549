import { deflateRawSync, gzipSync } from 'node:zlib';

export interface Member {
  name: string | Uint8Array;
  data: string | Uint8Array;
  method?: number;
  flags?: number;
  extra?: Uint8Array;
  /** A size to claim in place of the true one. */
  size?: number;
}

/** Little-endian fields, each of so many bytes. */
export function fields(...all: [length: number, value: number][]): Buffer {
  return Buffer.from(all.flatMap(([length, value]) => Array.from({ length }, (_, n) => (value >>> (8 * n)) & 255)));
}

/** gzip ends with the same checksum, and the length. */
export const checksumOf = (data: Uint8Array): number => gzipSync(data).subarray(-8).readUInt32LE();

/** A zip archive, of `{name: data}` or of members with their details. */
export function zipOf(given: Record<string, Member['data']> | Member[], comment = ''): Buffer {
  const members: Member[] = Array.isArray(given)
    ? given
    : Object.entries(given).map(([name, data]) => ({ name, data }));
  const parts: Buffer[] = [];
  const records: Buffer[] = [];
  let offset = 0;
  for (const { method = 8, flags = 0, extra = Buffer.alloc(0), ...member } of members) {
    const [name, data] = [Buffer.from(member.name), Buffer.from(member.data)];
    const packed = method === 8 ? deflateRawSync(data) : data;
    const shared = Buffer.concat([
      fields([2, 20], [2, flags], [2, method], [4, 0], [4, checksumOf(data)]),
      fields([4, packed.length], [4, member.size ?? data.length], [2, name.length], [2, extra.length]),
    ]);
    const part = Buffer.concat([fields([4, 0x04034b50]), shared, name, extra, packed]);
    const place = Buffer.concat([Buffer.alloc(10), fields([4, offset])]);
    records.push(Buffer.concat([fields([4, 0x02014b50], [2, 20]), shared, place, name, extra]));
    parts.push(part);
    offset += part.length;
  }
  const directory = Buffer.concat(records);
  const count = members.length;
  const end = fields([4, 0x06054b50], [4, 0], [2, count], [2, count], [4, directory.length], [4, offset]);
  return Buffer.concat([...parts, directory, end, fields([2, comment.length]), Buffer.from(comment)]);
}
