export interface RenderOptions {
  /** `xml` by default. */
  escape?: 'xml' | 'html' | 'json' | 'csv' | 'markdown' | 'shell' | 'none';
  /** What to do with a character that XML cannot hold; `error` by default. */
  invalidChars?: 'error' | 'drop' | 'replace';
  /** Fail on an unknown variable or partial. */
  strict?: boolean;
  /** The value of each `{{@var.name}}`. */
  var?: Record<string, string>;
  /** Gives the nested values of each item dotted names. */
  flatten?: boolean;
}
