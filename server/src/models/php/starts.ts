/* Tests of how an address or a path starts, which decides where it leads. */
import {
  Context,
  ContextMap,
  hiddenPart,
  isFreshInput,
  joinAll,
  modify,
  ofType,
  onlyConstant,
  someTaint,
  stringsOf,
  Type,
  UNCHANGED,
  UNKNOWN,
  withHidden,
  type Call,
  type CallModel,
  type Flow,
  type Guard,
  type Value,
} from '../../plugin';
import { safeIn, startingWith, through, WITHOUT_PARENT } from './characters';
import { flag } from './flags';

/** What it shows that the first argument starts with the second, or with `length` characters of it. */
export function hasPrefix(call: Call, length?: number): ((text: Value) => Value) | undefined {
  if (someTaint(call.arg(1), isFreshInput)) return undefined;
  if (hiddenPart(call.arg(0), 'real path')) return through(call, WITHOUT_PARENT);
  const prefix = onlyConstant(call.arg(1));
  if (prefix === '/') return (text) => withHidden(startingWith(call, prefix)(text), 'rooted', UNKNOWN);
  return typeof prefix === 'string' ? startingWith(call, prefix.slice(0, length)) : undefined;
}

/** An address that starts with one slash, and not with two, names no host. */
export function lacksPrefix(call: Call): ((text: Value) => Value) | undefined {
  const isRooted = onlyConstant(call.arg(1)) === '//' && hiddenPart(call.arg(0), 'rooted');
  return isRooted ? through(call, safeIn(Context.Url)) : undefined;
}

export function prefixGuard(call: Call): Guard {
  const length = onlyConstant(call.arg(2));
  return { position: 0, whenFalse: hasPrefix(call, typeof length === 'number' ? length : undefined) };
}

/** A URL whose host or scheme is one of a list is safe as far as that part decides. */
function urlGuard(call: Call): Guard | undefined {
  const asked = ['host', 'scheme'].find((part) => onlyConstant(call.arg(1)) === flag(`PHP_URL_${part.toUpperCase()}`));
  return whenPartChecked(call, (url, checked, key = asked) => {
    const settled = key === 'host' ? Context.Url : key === 'scheme' ? Context.UrlScheme : Context.None;
    if (!settled || someTaint(checked)) return url;
    return through(call, safeIn(settled))(url);
  });
}

export function startGuard(call: Call): Guard | undefined {
  if (onlyConstant(call.arg(1)) !== 0) return undefined;
  if (hiddenPart(call.arg(0), 'real path')) return folderGuard(call);
  return whenPartChecked(call, (text, checked) => {
    const starts = stringsOf(checked);
    return starts.length > 0 ? joinAll(starts.map((start) => startingWith(call, start)(text))) : text;
  });
}

/** A real path whose start is known to be a folder of the code's choice stays in that folder. */
export function folderGuard(call: Call): Guard | undefined {
  if (!hiddenPart(call.arg(0), 'real path')) return undefined;
  return whenPartChecked(call, (path, checked) =>
    someTaint(checked, isFreshInput) ? path : through(call, WITHOUT_PARENT)(path),
  );
}

function whenPartChecked(call: Call, whenChecked: Guard['whenChecked']): Guard | undefined {
  return someTaint(call.arg(0)) ? { position: 0, whenChecked } : undefined;
}

/** The host that is taken out is the client's choice if the whole address was. */
const URL_PARTS: Flow = {
  ...UNCHANGED,
  contexts: ContextMap.of((context) => (context === Context.UrlHost ? Context.UrlStart : context)),
};

export const parsesUrl: CallModel = {
  guard: urlGuard,
  evaluate: (call) =>
    onlyConstant(call.arg(1)) === flag('PHP_URL_PORT')
      ? ofType(Type.Int | Type.Null)
      : modify(call.text(call.arg(0), URL_PARTS), { type: Type.Any }),
};
