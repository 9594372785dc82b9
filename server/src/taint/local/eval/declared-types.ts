/* What type declarations and docblocks say of values. */
import type { FunctionSymbol } from '../../../symbols/declarations';
import type { ClassKey } from '../../../symbols/hierarchy';
import type { Typed } from '../../../syntax/ir';
import { Type, type DeclaredType } from '../../../syntax/types';
import { withUnknownKey } from '../../domain/arrays';
import { union } from '../../domain/lists';
import { modify } from '../../domain/operations';
import { isFreshInput, NO_TAINTS } from '../../domain/taint';
import { classKey, NOTHING, ofType, SHARED_OBJECT, UNKNOWN, type Value } from '../../domain/value';
import type { Frame } from '../frame';
import { classesNamed, inReach, isDeclared, isEnum, parentOf } from '../lookups';

/** Where a type is written, which gives `self` and `static` their meaning. */
export interface TypeScope {
  readonly path: string;
  readonly className: string | undefined;
  readonly lateClasses?: readonly string[];
}

/** With more, what was inferred says less than what is declared. */
const MAX_INFERRED_CLASSES = 3;

export function scopeOf({ path, signature }: FunctionSymbol, lateClasses?: readonly string[]): TypeScope {
  return { path, className: signature.className, lateClasses };
}

export function resolveClass(frame: Frame, name: string, scope: TypeScope): readonly ClassKey[] {
  if (name === 'static' && scope.lateClasses?.length) return scope.lateClasses;
  if (name !== 'self' && name !== 'static' && name !== 'parent') {
    return inReach(frame, classesNamed(frame, name), scope.path, (key) => key.slice(key.indexOf('\n') + 1));
  }
  const own = scope.className === undefined ? [] : resolveClass(frame, scope.className, scope);
  return name === 'parent' ? own.flatMap((key) => parentOf(frame, key) ?? []) : own;
}

export function instanceOf(classes: readonly string[]): Value {
  return modify(NOTHING, { type: Type.Object, classes, objects: [SHARED_OBJECT] });
}

/** Gives an object its classes. One that is not followed by its origin is marked as shared. */
export function withClasses(value: Value, classes: readonly string[]): Value {
  const isFollowed = value.objects.length > 0 || value.taints.some(({ origin }) => origin.isFollowed);
  return modify(value, { classes, objects: isFollowed ? value.objects : [SHARED_OBJECT] });
}

function classesOf(frame: Frame, type: DeclaredType | undefined, scope: TypeScope): readonly string[] {
  return (type?.classes ?? []).reduce<readonly string[]>(
    (all, name) => union(all, resolveClass(frame, name, scope)),
    [],
  );
}

/**
 * A declaration rules taint out where it admits no text. A docblock only adds classes: nothing enforces it, and
 * `@param int $id` is often just where a string gets in.
 */
export function applyType(frame: Frame, value: Value, { type, docType }: Typed, scope: TypeScope): Value {
  if (!type && !docType) return value;
  const enforced = type ?? (frame.program.models.trustsDocblocks ? docType : undefined);
  if (enforced && (enforced.bits & ~Type.Inert) === 0) {
    const fits = value.type !== Type.None && (value.type & ~enforced.bits) === 0 && value.taints.length === 0;
    return fits ? value : ofType(enforced.bits || Type.Null);
  }
  if (value.type === Type.None) return value;
  let typed = value;
  if (type && value.type & ~type.bits) {
    const dropsObject =
      !(type.bits & Type.Object) && value.type !== Type.Object && value.objects.every((id) => id === SHARED_OBJECT);
    const changes =
      dropsObject && value.classes.length > 0 && value.type & type.bits ? { classes: [], objects: [] } : {};
    typed = modify(value, { type: value.type & type.bits || type.bits, ...changes });
  }
  const described = docType?.classes.length ? docType : type;
  const isVague = typed.classes.length === 0 || typed.classes.length > MAX_INFERRED_CLASSES;
  if (isVague && typed.type & Type.Object && described?.classes.length) {
    const classes = union(classesOf(frame, described, scope), described === type ? [] : classesOf(frame, type, scope));
    if (classes.length > 0) typed = withClasses(typed, classes);
  }
  if (type && isCase(frame, type, typed)) typed = modify(typed, { taints: NO_TAINTS, objects: [SHARED_OBJECT] });
  const element = docType?.element;
  if (element?.classes.length && typed.type & Type.Array && (typed.shape?.isInert ?? true)) {
    const instance = modify(UNKNOWN, { type: element.bits, classes: classesOf(frame, element, scope) });
    typed = modify(withUnknownKey(typed, UNKNOWN, instance), { type: typed.type });
  }
  return typed;
}

/** Whether input has been turned into a case of an enum, as a framework does with what it maps to an object. */
function isCase(frame: Frame, { bits }: DeclaredType, { classes, taints }: Value): boolean {
  return (
    (bits & ~Type.Inert) === Type.Object &&
    classes.length > 0 &&
    taints.some(isFreshInput) &&
    classes.every((entry) => isEnum(frame, classKey(entry)))
  );
}

/** Whether the type admits only objects of classes whose code is known. */
export function isDeclaredObject(frame: Frame, type: DeclaredType | undefined): boolean {
  if (!type?.classes.length || (type.bits & ~Type.Inert) !== Type.Object) return false;
  return type.classes.every((name) => classesNamed(frame, name).some((key) => isDeclared(frame, key)));
}

export function ownObject(frame: Frame, value: Value): Value {
  return modify(value, { type: Type.Object, classes: resolveClass(frame, 'self', scopeOf(frame.fn)) });
}
