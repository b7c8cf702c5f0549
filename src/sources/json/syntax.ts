const LITERAL = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|(?<=[(,!&|=?]\s*)\/(?:\\.|\[(?:\\.|[^\]\\])*\]|[^\\/[])+\//gs;
const OWN_SYNTAX =
  /[~^]|[=!]==|@(?:property|parent|parentProperty|path|root)\b|@(?:null|boolean|number|string|array|object|integer|scalar)\(\)/;

/** The text with each string and regex filled with `"`, so that its marks can be sought at their own offsets. */
export const blanked = (text: string): string => text.replace(LITERAL, (literal) => '"'.repeat(literal.length));

export const usesExtendedSyntax = (path: string): boolean => OWN_SYNTAX.test(blanked(path));

/** As `blanked`, and with all that stands inside brackets filled with `_`. */
export function outline(text: string): string {
  let depth = 0;
  return blanked(text).replace(/./gs, (mark) => {
    if (mark === ']' || mark === ')') depth--;
    const shown = depth > 0 ? '_' : mark;
    if (mark === '[' || mark === '(') depth++;
    return shown;
  });
}

export function splitOutside(text: string, separator: string): string[] {
  let at = 0;
  return outline(text)
    .split(separator)
    .map(({ length }) => {
      const part = text.slice(at, at + length);
      at += length + separator.length;
      return part.trim();
    });
}

/** Replaces the matches of a global `pattern` that are in no string or regex. */
export function replaceOutside(text: string, pattern: RegExp, change: (match: RegExpExecArray) => string): string {
  let [result, at] = ['', 0];
  for (const match of blanked(text).matchAll(pattern)) {
    result += text.slice(at, match.index) + change(match);
    at = match.index + match[0].length;
  }
  return result + text.slice(at);
}

/** json-p3 refuses `0.5` and `0e1` but takes `-0.5`, so they are spelt another way: `5e-1` and `0`. */
export function withoutLeadingZeros(path: string): string {
  return path.replace(
    /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|(?<![-+\w.])0(?=[.eE])(?:\.(\d+))?(?:[eE]([-+]?\d+))?(?![\w.])/g,
    (token, fraction = '', power = '0') => {
      if (token[0] !== '0') return token;
      const digits = (fraction as string).replace(/^0+/, '');
      return digits === '' ? '0' : `${digits}e${Number(power) - fraction.length}`;
    },
  );
}

export function isJsonPath(text: string): boolean {
  return /^\$(?:$|[.[~^])/.test(text);
}
