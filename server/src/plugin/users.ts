/* What a user's plugin is. The package exports these types as `phaint/plugin`. */
import type * as vocabulary from '.';
import type { DefineKind, Model } from '.';

export type * from '.';

/** All that the built-in models import. A plugin is given it, since values must come from the running analysis. */
export type Api = typeof vocabulary & { readonly defineKind: DefineKind };

/** A plugin's module exports this function, as `module.exports` or as its default. */
export type Plugin = (phaint: Api) => Model;
