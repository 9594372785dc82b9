/** What a value can be dangerous for, as bits of a set. */
export enum Kind {
  None = 0,
  Html = 1 << 0,
  Sql = 1 << 1,
  Shell = 1 << 2,
  Serialize = 1 << 3,
  Code = 1 << 4,
  /** A path to open, list or delete. It is the part of `Path` that leaves out including the file as code. */
  FileAccess = 1 << 9,
  Path = (1 << 5) | FileAccess,
  Regex = 1 << 6,
  Custom1 = 1 << 7,
  Custom2 = 1 << 8,
  Redirect = 1 << 10,
  Header = 1 << 11,
  /** The address of a request that the server makes. */
  Request = 1 << 12,
  Ldap = 1 << 13,
  XPath = 1 << 14,
  /** Already escaped for HTML, and so dangerous for another escaper. */
  Escaped = 1 << 15,
  /** Room for the kinds that specifications and plugins add. */
  Added = 0xff << 16,
  /** Room for kinds that no input has, and only annotations give: secrets, for one. */
  Marked = 0x1f << 24,
  /** A document for a parser that loads entities. */
  Xml = 1 << 29,
  /** The end of a file's name, under which an upload is kept. */
  Upload = 1 << 30,
  /** The whole name of a setting. It is the sign bit, so a set of kinds may be a negative number. */
  Setting = 1 << 31,
  /** Everything that untrusted input is dangerous for. */
  Input = ((1 << 15) - 1) | Added | Xml | Upload | Setting,
  Tainted = Input | Marked,
  /** The part of that which phan-taint-check knows. */
  Classic = (1 << 10) - 1,
  All = Tainted | Escaped,
}

/** The words of the annotation language. */
export const KIND_NAMES: ReadonlyMap<Kind, string> = new Map([
  [Kind.Html, 'html'],
  [Kind.Sql, 'sql'],
  [Kind.Shell, 'shell'],
  [Kind.Serialize, 'serialize'],
  [Kind.Code, 'code'],
  [Kind.Path, 'path'],
  [Kind.Regex, 'regex'],
  [Kind.Custom1, 'custom1'],
  [Kind.Custom2, 'custom2'],
  [Kind.Redirect, 'redirect'],
  [Kind.Header, 'header'],
  [Kind.Request, 'ssrf'],
  [Kind.Ldap, 'ldap'],
  [Kind.XPath, 'xpath'],
  [Kind.Xml, 'xml'],
  [Kind.Upload, 'upload'],
  [Kind.Setting, 'setting'],
  [Kind.Escaped, 'escaped'],
]);

export function eachKind(kinds: Kind): Kind[] {
  return [...KIND_NAMES.keys()].filter((kind) => kinds & kind);
}

export function kindNames(kinds: Kind): string[] {
  return eachKind(kinds).map((kind) => KIND_NAMES.get(kind) ?? '');
}
