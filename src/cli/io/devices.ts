import { JtxError } from '../../base/errors.js';

const DEVICE = /(?:^|[\\/]|^[a-z]:)(nul|con|conin\$|conout\$|prn|aux|com[1-9]|lpt[1-9]):?$/i;

/**
 * The path to open on Windows. Node would take a device's name for a file's, and make a file that Explorer cannot
 * delete.
 */
export function windowsPath(path: string, action: 'read' | 'write'): string {
  const device = DEVICE.exec(path)?.[1]?.toUpperCase();
  if (device === undefined) return path;
  if (device === 'NUL') return '\\\\.\\NUL';
  const isRead = action === 'read';
  throw new JtxError(isRead ? 'FILE_READ' : 'FILE_WRITE', `cannot ${action}: ${device} is a device on Windows`, {
    location: { file: path },
    hint: isRead
      ? 'Name a file, or - for standard input.'
      : 'Choose another name, or leave out -o to write to the console.',
  });
}
