import { amend, EXIT_STATUS, JtxError, type Warn } from '../base/errors.js';
import { type ByteSource, concat, fromCodes, NO_BYTES, sourceOf } from './bytes.js';
import { globMatcher } from './glob.js';
import { isZip, ZIP_MARK_LENGTH } from './sniff.js';
import { checkExpansion, checkReadable, type ZipMember, zipMembers } from './zip.js';
import { checkCount } from './zip-directory.js';

/** One input that a zip file gives. It can be read until the next is asked for. */
export interface ZippedInput {
  /** Its place in the archive. An office file that is in no archive has none. */
  path?: string;
  /** The parts of an office file, such as a workbook. That is a zip file too, but one input. */
  office?: ZipMember[];
  size: number;
  bytes(): Generator<Uint8Array>;
}

interface ArchiveOptions {
  /** Globs, of which a file must match one. */
  member?: readonly string[];
  warn: Warn;
  /** Keeps a zip file that is inside another, to be read in any order. By default memory serves. */
  hold?(chunks: Iterable<Uint8Array>): ByteSource & { close?(): void };
}

/** Archives in archives. Real exports have two levels. */
const MAX_DEPTH = 4;
const NAMES_SHOWN = 20;
/** A member of up to this many bytes is unpacked again within a second or so. */
const QUICK_TO_CHECK = 100_000_000;
const SOURCE_PIECE = 1 << 16;

/** What the Finder adds to an archive. */
const MAC_METADATA = /(?:^|\/)(?:__MACOSX\/|\.DS_Store$|\._[^/]*$)/;

function headOf(member: ZipMember, length: number): Uint8Array {
  let head = NO_BYTES;
  for (const chunk of member.bytes()) {
    head = concat([head, chunk.subarray(0, length)]);
    if (head.length >= length) break;
  }
  return head;
}

/** Office Open XML, or OpenDocument. */
function isOffice(members: ZipMember[]): boolean {
  const named = (name: string): ZipMember | undefined => members.find((member) => member.name.toLowerCase() === name);
  if (named('[content_types].xml') && named('_rels/.rels')) return true;
  if (named('xl/workbook.xml') && named('xl/_rels/workbook.xml.rels')) return true;
  const type = named('mimetype');
  const mark = 'application/vnd.oasis.opendocument.';
  return type !== undefined && fromCodes(headOf(type, mark.length)).startsWith(mark);
}

function* chunksOf(source: ByteSource): Generator<Uint8Array> {
  for (let at = 0; at < source.size; at += SOURCE_PIECE) yield source.read(at, SOURCE_PIECE);
}

/** Goes through an archive and those inside it. The limits are for all of them together. */
class Walk {
  readonly passedOver: string[] = [];
  readonly globs: { glob: string; matches(path: string): boolean; isUsed?: boolean }[];
  private count = 0;
  private unpackedSize = 0;

  constructor(
    private readonly packedSize: number,
    private readonly options: ArchiveOptions,
  ) {
    this.globs = (options.member ?? []).map((glob) => ({ glob, matches: globMatcher(glob) }));
  }

  /** `path` is that of the archive, if it is inside another. With `takesAll`, no glob needs to match. */
  *inputs(source: ByteSource, takesAll: boolean, path?: string, depth = 1): Generator<ZippedInput> {
    const members = zipMembers(source);
    if (isOffice(members)) {
      if (takesAll || path === undefined)
        yield { path, office: members, size: source.size, bytes: () => chunksOf(source) };
      return;
    }
    if (depth > MAX_DEPTH) {
      throw new JtxError('LIMIT_NESTING', `the zip archive passes the nesting limit of ${MAX_DEPTH} levels`, {
        hint: 'If you trust it, unzip it first.',
      });
    }
    for (const file of this.choose(members, takesAll, path === undefined ? '' : `${path}/`)) {
      const { member } = file;
      try {
        if (isZip(headOf(member, ZIP_MARK_LENGTH))) {
          const inner = this.options.hold?.(member.bytes()) ?? { ...sourceOf(concat([...member.bytes()])), close() {} };
          try {
            yield* this.inputs(inner, file.isChosen, file.path, depth + 1);
          } finally {
            inner.close?.();
          }
        } else if (file.isChosen) yield { path: file.path, size: member.size, bytes: member.bytes };
      } catch (error) {
        throw amend(error, { location: { file: file.path } });
      }
    }
  }

  /** The files to read, and the archives that may hold more. What cannot be read is refused before the first result. */
  private choose(members: ZipMember[], takesAll: boolean, prefix: string) {
    const files: { member: ZipMember; path: string; isChosen: boolean }[] = [];
    const seen = new Set<string>();
    for (const member of members) {
      if (member.kind === 'folder' || MAC_METADATA.test(member.name)) continue;
      const path = prefix + member.name;
      const matching = this.globs.filter(({ matches }) => matches(path));
      for (const glob of matching) glob.isUsed = true;
      const isChosen = takesAll || matching.length > 0;
      if (!isChosen && !/\.zip$/i.test(path)) this.passedOver.push(path);
      else if (member.kind === 'link') this.options.warn(`${path} is a symbolic link, and is passed over`);
      else {
        if (seen.has(path)) this.options.warn(`more than one member is named ${path}, and each is read`);
        seen.add(path);
        files.push({ member, path, isChosen });
        this.unpackedSize += member.size;
      }
    }
    this.count += members.length;
    checkCount(this.count);
    checkReadable(files.map(({ member }) => member));
    checkExpansion('the zip archive', this.unpackedSize, this.packedSize);
    return files;
  }
}

function nothingToRead(globs: readonly string[], names: string[]): JtxError {
  if (names.length === 0) {
    return new JtxError('INPUT_EMPTY', 'the zip archive holds no files', { hint: 'Fetch or export it again.' });
  }
  const more = names.length > NAMES_SHOWN ? `, and ${names.length - NAMES_SHOWN} more` : '';
  return new JtxError('INPUT_EMPTY', `no file in the zip archive matches ${globs.join(' or ')}`, {
    hint: `It holds ${names.slice(0, NAMES_SHOWN).join(', ')}${more}.`,
  });
}

/** The inputs in a zip file: at least one, or an error. An error's `location.file` is a place in the archive. */
export function* inputsInZip(source: ByteSource, options: ArchiveOptions): Generator<ZippedInput> {
  const walk = new Walk(source.size, options);
  let last: ZippedInput | undefined;
  for (last of walk.inputs(source, walk.globs.length === 0)) yield last;
  if (!last) throw nothingToRead(options.member ?? [], walk.passedOver);
  if (last.path === undefined) return;
  for (const { glob, isUsed } of walk.globs) if (!isUsed) options.warn(`no file in the zip archive matches ${glob}`);
}

/** Damage often shows first as a fault in the content, which would send the user the wrong way. */
export function withDamageFirst(error: unknown, { size, bytes }: ZippedInput): unknown {
  if (!(error instanceof JtxError) || EXIT_STATUS[error.code] !== 1 || size > QUICK_TO_CHECK) return error;
  try {
    for (const _ of bytes());
    return error;
  } catch (damage) {
    return damage;
  }
}

/** For a caller with no name for the archive: has an error name the file in it. */
export function inZipped(error: unknown, input: ZippedInput): unknown {
  return input.path === undefined ? error : amend(withDamageFirst(error, input), { location: { file: input.path } });
}

/** As `inZipped`, for warnings. */
export function warnIn({ path }: ZippedInput, warn: Warn): Warn {
  return path === undefined ? warn : (message, location) => warn(message, { ...location, file: path });
}
