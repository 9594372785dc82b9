/** The places in which a text can land, as bits of a set. A taint says in which of them it is dangerous. */
export enum Context {
  None = 0,
  HtmlText = 1 << 0,
  HtmlComment = 1 << 1,
  /** Of a tag or an attribute. */
  HtmlName = 1 << 2,
  DoubleQuotedAttribute = 1 << 3,
  SingleQuotedAttribute = 1 << 4,
  UnquotedAttribute = 1 << 5,
  /** The start of a link, where `javascript:` can stand. */
  UrlScheme = 1 << 6,
  ScriptCode = 1 << 7,
  ScriptDoubleQuoted = 1 << 8,
  ScriptSingleQuoted = 1 << 9,
  ScriptTemplate = 1 << 10,
  /** In an attribute such as `onclick`, whose entities are decoded before it runs. */
  HandlerCode = 1 << 11,
  HandlerDoubleQuoted = 1 << 12,
  HandlerSingleQuoted = 1 << 13,
  Css = 1 << 14,
  SqlBare = 1 << 15,
  SqlSingleQuoted = 1 << 16,
  SqlDoubleQuoted = 1 << 17,
  SqlIdentifier = 1 << 18,
  ShellBare = 1 << 19,
  ShellSingleQuoted = 1 << 20,
  ShellDoubleQuoted = 1 << 21,
  UrlStart = 1 << 22,
  /** After a lone `/`, which a second turns into the start of a host. */
  UrlSlash = 1 << 23,
  UrlHost = 1 << 24,
  LocalPath = 1 << 25,
  HeaderName = 1 << 26,
  /** Where a line break starts another header. */
  HeaderLine = 1 << 27,
  /** The start of a header, as far as it is a redirect. Input is dangerous only further on. */
  Location = 1 << 28,
  /** The start of a file's name, as far as it is a URL. Input is dangerous only further on. */
  RemoteFile = 1 << 29,
  /** The input of a decoder. */
  Encoded = 1 << 30,

  Attribute = DoubleQuotedAttribute | SingleQuotedAttribute | UnquotedAttribute,
  Script = ScriptCode | ScriptDoubleQuoted | ScriptSingleQuoted | ScriptTemplate,
  Handler = HandlerCode | HandlerDoubleQuoted | HandlerSingleQuoted,
  Html = HtmlText | HtmlComment | HtmlName | Attribute | UrlScheme | Script | Handler | Css,
  Sql = SqlBare | SqlSingleQuoted | SqlDoubleQuoted | SqlIdentifier,
  Shell = ShellBare | ShellSingleQuoted | ShellDoubleQuoted,
  Url = UrlStart | UrlSlash | UrlHost | Location | RemoteFile,
  Header = HeaderName | HeaderLine,
  All = Html | Sql | Shell | Url | Header | LocalPath | Encoded,
}

export const CONTEXT_COUNT = 31;
