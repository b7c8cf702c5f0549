/** Every error code, with the exit status that the command gives it. */
export const EXIT_STATUS = {
  INPUT_MALFORMED: 1,
  INPUT_ENCODING: 1,
  INPUT_EMPTY: 1,
  INPUT_BINARY: 1,
  INPUT_SHAPE: 1,
  INPUT_UNREAD: 1,
  VALUE_INVALID: 1,
  VALUE_MISSING: 1,
  KEY_REPEATED: 1,
  NEVER_MATCHED: 1,
  OUTPUT_INVALID: 1,
  LIMIT_NESTING: 1,
  LIMIT_ENTITIES: 1,
  LIMIT_SIZE: 1,
  LIMIT_RECURSION: 1,
  LIMIT_REGEX: 1,
  USAGE: 2,
  TEMPLATE_SYNTAX: 2,
  TEMPLATE_INVALID: 2,
  TEMPLATE_VERSION: 2,
  SELECTOR_INVALID: 2,
  FILTER_INVALID: 2,
  FILE_READ: 3,
  FILE_WRITE: 3,
} as const;

export type ErrorCode = keyof typeof EXIT_STATUS;

export interface Location {
  file?: string;
  /** Counted from 1. */
  line?: number;
  /** Counted from 1. */
  column?: number;
  /** A place in a template's result, such as `lines[].price`, or in JSON data, such as `$.rows[2]`. */
  path?: string;
}

/** One line of source text, and the offset in it of the fault. */
export interface Excerpt {
  text: string;
  offset: number;
}

export interface ErrorDetails {
  hint?: string;
  location?: Location;
  template?: Location;
  excerpt?: Excerpt;
  cause?: unknown;
}

export class JtxError extends Error {
  override readonly name = 'JtxError';
  readonly code: ErrorCode;
  /** What to do about it. */
  hint?: string;
  /** Where the fault is: in the template for a template's fault, else in the input. */
  location: Location;
  /** For a fault in the input, the part of the template that met it. */
  template?: Location;
  excerpt?: Excerpt;

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    super(message, 'cause' in details ? { cause: details.cause } : undefined);
    this.code = code;
    this.hint = details.hint;
    this.location = details.location ?? {};
    this.template = details.template;
    this.excerpt = details.excerpt;
  }
}

/** Fills in what an error does not yet say: outer layers know the file and the selector, inner ones the cause. */
export function amend(error: unknown, details: ErrorDetails): unknown {
  if (!(error instanceof JtxError)) return error;
  error.location = { ...details.location, ...error.location };
  error.hint ??= details.hint;
  error.template ??= details.template;
  error.excerpt ??= details.excerpt;
  return error;
}

export type Warn = (message: string, location?: Location) => void;
