/** Variables that translate a command's output, or change its units, its layout or its width. */
const RESHAPING = [
  /^(?:LANG|LANGUAGE|LC_\w+)$/,
  /^(?:(?:DF_|DU_|LS_)?BLOCK_SIZE|BLOCKSIZE|POSIXLY_CORRECT|TIME_STYLE|QUOTING_STYLE)$/,
  /^(?:COLUMNS|LINES|CLICOLOR_FORCE|SYSTEMD_COLORS|SYSTEMD_URLIFY)$/,
  /^(?:PS_FORMAT|PS_PERSONALITY|CMD_ENV|I_WANT_A_BROKEN_PS|S_TIME_FORMAT|S_COLORS|ZIPINFO|ZIPINFOOPT)$/,
];

/** Older releases of macOS have no C.UTF-8. */
const ENGLISH =
  process.platform === 'darwin' ? { LANG: 'C', LC_CTYPE: 'UTF-8' } : { LANG: 'C.UTF-8', LC_ALL: 'C.UTF-8' };

/** The environment in which a command prints what templates expect. */
export function plainEnvironment(): NodeJS.ProcessEnv {
  const kept = Object.entries(process.env).filter(([name]) => !RESHAPING.some((names) => names.test(name)));
  return { ...Object.fromEntries(kept), ...ENGLISH };
}
