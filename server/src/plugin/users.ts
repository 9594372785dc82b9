/* What a user's plugin is. The package exports these types as `phaint/plugin`. */
import type * as released from './released';
import type { DefineKind, Model } from './released';

export type * from './released';

/** A plugin is given this and imports none of it, since values must come from the running analysis. */
export type Api = typeof released & { readonly defineKind: DefineKind };

/** A plugin's module exports this function, as `module.exports` or as its default. */
export type Plugin = (phaint: Api) => Model;
