/*
 * Some escaping fits a context for one reader and not for another: `\'` is a quote in MySQL, and ends the string in SQLite.
 * Such a context has variants. What is said of a context holds for all its variants, unless one is named.
 */
import { Context, CONTEXT_COUNT } from './context';

export enum Variant {
  /** Nothing more is known, so every escaper for the context is taken to fit. */
  Usual,
  MySql,
  StandardSql,
  /** A string of SQL with more input behind it, which is code if a last backslash takes the closing quote away. */
  Followed,
  /** A string of SQL in which a backslash no longer protects the quote behind it. */
  Parted,
  /** In code, and at the start of the name of a function or a class. No choice of characters makes those safe. */
  Code,
  Name,
  /** Where a script takes the address of the page to go to. */
  Navigation,
  /** In a `javascript:` link, whose percent signs are decoded before it runs. */
  LinkCode,
  /** In `srcdoc`, whose entities are decoded before it is read as a page. */
  Document,
  /** The address in a `meta` that refreshes. It runs no script, and so is only a redirect. */
  Refresh,
  /** A script as it is read if an earlier string on the line ends in a backslash: its strings are code, and its code is strings. */
  Flipped,
  /** A path that is used as it is, and so may be absolute. */
  WholePath,
  /** The same once it has no `..`, so that only input at its start matters. */
  PathStart,
  /** A path that is known to start with a folder of the code's choice. */
  KnownStart,
  /** In a path, as the whole name of a folder. */
  FolderName,
  /** Where a command names its program. */
  Program,
  /** In an argument that another shell reads as a command, as after `sh -c`. */
  ShellScript,
  /** What a directory reads as a filter, and as a distinguished name. */
  LdapFilter,
  LdapName,
}

/** The contexts that have each variant. Beside the usual one, there is room for 32 pairs. */
const CONTEXTS: Readonly<Record<Variant, Context>> = {
  [Variant.Usual]: Context.All,
  [Variant.MySql]: Context.SqlBare | Context.SqlSingleQuoted,
  [Variant.StandardSql]: Context.Sql & ~Context.SqlIdentifier,
  [Variant.Followed]: Context.Sql & ~Context.SqlIdentifier,
  [Variant.Parted]: Context.SqlSingleQuoted,
  [Variant.Code]: Context.Encoded,
  [Variant.Name]: Context.Encoded,
  [Variant.Navigation]: Context.UrlScheme,
  [Variant.LinkCode]: Context.HandlerCode,
  [Variant.Document]: Context.HtmlText,
  [Variant.Refresh]: Context.UrlStart | Context.UrlHost,
  [Variant.Flipped]: Context.ScriptCode | Context.ScriptSingleQuoted | Context.ScriptDoubleQuoted,
  [Variant.WholePath]: Context.LocalPath,
  [Variant.PathStart]: Context.LocalPath,
  [Variant.KnownStart]: Context.LocalPath,
  [Variant.FolderName]: Context.LocalPath,
  [Variant.Program]: Context.ShellBare,
  [Variant.ShellScript]: Context.ShellBare,
  [Variant.LdapFilter]: Context.Encoded,
  [Variant.LdapName]: Context.Encoded,
};

/** A set of contexts, each in a variant. */
export type Places = bigint;

export const NOWHERE: Places = 0n;

/** Those of the contexts that lack the variant are taken as usual. */
export function placesOf(contexts: Context, variant = Variant.Usual): Places {
  const varied = contexts & CONTEXTS[variant];
  return (BigInt(varied) << BigInt(CONTEXT_COUNT * variant)) | BigInt(contexts & Context.All & ~varied);
}

/** The contexts in all their variants. */
export function everyPlaceOf(contexts: Context): Places {
  return PLACES.reduce((all, { context, bit }) => (context & contexts ? all | bit : all), NOWHERE);
}

/** All that have the variant. */
export function placesWith(variant: Variant): Places {
  return placesOf(CONTEXTS[variant], variant);
}

/** Whatever their variants are. */
export function contextsIn(places: Places): Context {
  let contexts = Context.None;
  for (let left = places; left; left >>= BigInt(CONTEXT_COUNT)) contexts |= Number(BigInt.asUintN(CONTEXT_COUNT, left));
  return contexts;
}

/** The usual ones come first, in the order of their bits. */
export const PLACES: readonly { readonly context: Context; readonly variant: Variant; readonly bit: Places }[] =
  Object.values(CONTEXTS).flatMap((contexts, variant: Variant) =>
    Array.from({ length: CONTEXT_COUNT }, (_, at): Context => 1 << at)
      .filter((context) => context & contexts)
      .map((context) => ({ context, variant, bit: placesOf(context, variant) })),
  );
