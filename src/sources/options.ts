export interface TemplateOptions {
  /** What the input is. By default the template's selectors decide. */
  from?: 'xml' | 'html' | 'text' | 'json';
  /** The value of each `$name`. */
  var?: Record<string, string>;
  /** The URI of each XPath prefix. */
  ns?: Record<string, string>;
  strictNamespaces?: boolean;
  /** Read XML as sloppy exporters write it: several roots, HTML's entity names, a bare `&`, control characters. */
  lenient?: boolean;
  /** What marks a string as a literal; `:` by default. */
  literalChar?: string;
  engine?: 'stream' | 'dom';
  /** Gather all JSON values in the input into one list. */
  slurp?: boolean;
  /** The encoding of input that is given as bytes. By default it is detected. */
  encoding?: string;
  /** Fail if a selector never matches. */
  strict?: boolean;
  /** Fail if a line, a column or a second match is left unread, or a row has two readings. */
  exact?: boolean;
}
