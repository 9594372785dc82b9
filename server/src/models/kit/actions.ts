/* Controllers whose methods a router calls by their names. */
import {
  Context,
  Kind,
  modify,
  Type,
  UNKNOWN,
  type FunctionOutline,
  type Model,
  type Parameter,
  type Passing,
  type Value,
} from '../../plugin';

export interface Convention {
  /** The name of the role, such as `Yii action`. */
  readonly role: string;
  /** Asked only of the public methods that are not static. */
  readonly isAction: (method: FunctionOutline) => boolean;
  /** What the router passes for a parameter that can hold text. */
  readonly argument: (passing: Passing) => Value | undefined;
  /** A string that an action returns is the page. */
  readonly returnsPage?: boolean;
}

export function actionsBy({ role, isAction, argument, returnsPage }: Convention): Model {
  return {
    rolesOf(method) {
      const { kind, isPublic, isStatic } = method.signature;
      return kind === 'method' && isPublic && !isStatic && isAction(method) ? [role] : [];
    },
    roles: {
      [role]: {
        parameter: (_, passing) => (holdsText(passing.parameter) ? argument(passing) : undefined),
        returns: returnsPage ? (call) => call.check(0, Kind.Html, asPage(call.arg(0))) : undefined,
      },
    },
  };
}

export function inherits({ lineage }: Pick<FunctionOutline, 'lineage'>, ...classes: readonly string[]): boolean {
  return classes.some((name) => lineage.includes(name.toLowerCase()));
}

function holdsText({ type }: Parameter): boolean {
  return !type || (type.classes.length === 0 && (type.bits & (Type.String | Type.Array)) !== 0);
}

/** What is sent as HTML of an action's result. An array or an object is sent as JSON, or is a response already. */
export function asPage(value: Value): Value {
  if (!(value.type & Type.String) || value.classes.length > 0) return UNKNOWN;
  // What unknown code makes of input is far more often a resource, a model or a response than a string.
  const mayBeObject = (value.type & Type.Object) !== 0;
  const taints = value.taints.filter(({ contexts }) => !mayBeObject || contexts.dangerousIn & Context.Html);
  return modify(value, { type: Type.String, taints, shape: undefined });
}
