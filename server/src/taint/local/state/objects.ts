/*
 * Objects made in the function, and those that come in as inputs, each have a slot for their fields. For any other,
 * a property is one value shared by the whole class.
 */
import { nameOfClass } from '../../../symbols/hierarchy';
import type { Site } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import {
  arrayOf,
  asArray,
  definite,
  elementsOf,
  EMPTY_ARRAY,
  isDefinite,
  tupleOf,
  withUnknownKey,
} from '../../domain/arrays';
import { Guess } from '../../domain/guesses';
import { join, joinAll, modify, partAt } from '../../domain/operations';
import { fieldName, fieldStep, type Origin, type Step } from '../../domain/origin';
import { mapShape } from '../../domain/parts';
import { filterTaints, isFreshInput, joinTaints, NO_TAINTS, project, type Taint } from '../../domain/taint';
import { loosen, someTaint, truncate } from '../../domain/traverse';
import {
  CLOSED_SHAPE,
  constant,
  input,
  makeShape,
  NOTHING,
  ofType,
  shapeOf,
  SHARED_OBJECT,
  UNKNOWN,
  type Value,
} from '../../domain/value';
import { cellValue } from '../../graph/cells';
import { MAX_DEPTH, MAX_PATH_FIELDS } from '../../limits';
import { callMethod } from '../calls/dispatch';
import { applyType, ownObject, withClasses } from '../eval/declared-types';
import { holdsCode, NO_FIELDS } from '../facts/facts';
import { Use } from '../facts/facts';
import type { Frame } from '../frame';
import { asChecked, isFromGetter, propertyKey } from '../guards/repeated-reads';
import { invoke } from '../interpreter';
import { isClosureClass, lineageOf, type PropertyFacts } from '../lookups';
import { compacted } from '../wires/marks';
import { wireValue, writeSteps } from '../wires/wiring';
import { noteKeyProperty } from './key-properties';
import { askForName } from './naming-fields';
import { factsOfClasses, objectSlot } from './object-slots';
import { isRegistry } from './registries';
import { markEscaped, shareTypes, storeShared, withSharedTypes } from './shared-state';

/** One number stands for all the objects made at one place. */
export function objectIdAt(frame: Frame, place: string): number {
  let id = frame.heap.objectIds.get(place);
  if (id === undefined) frame.heap.objectIds.set(place, (id = frame.heap.objectIds.size + 1));
  return id;
}

export function addFields(frame: Frame, id: number, fields: Value): void {
  const slot = objectSlot(frame, id);
  frame.state.set(slot, join(frame.state.get(slot), fields));
}

export function allocate(frame: Frame, site: Site, classes: readonly string[], fields = NO_FIELDS): Value {
  const id = objectIdAt(frame, String(site));
  addFields(frame, id, modify(fields, { classes }));
  return modify(NOTHING, { type: Type.Object, classes, objects: [id] });
}

function inputSlot(frame: Frame, origin: Origin): number {
  let slot = frame.heap.inputObjects.get(origin);
  if (slot === undefined) {
    slot = frame.state.slot(`input ${origin.key}`);
    const given = [...(frame.specialisation?.values ?? [])].filter(([{ parent }]) => parent === origin);
    const known = given.map(
      ([field, facts]) =>
        [field.step, facts.constants ? facts : modify(facts, { taints: input(field).taints })] as const,
    );
    const shape = known.length > 0 ? makeShape(new Map(known), NOTHING, NOTHING, NOTHING) : CLOSED_SHAPE;
    frame.state.setInitial(slot, modify(input(origin), { type: Type.Object, shape }));
    frame.heap.inputObjects.set(origin, slot);
  }
  return slot;
}

interface Holders {
  readonly slots: readonly number[];
  readonly isShared: boolean;
}

function holdersOf(frame: Frame, object: Value): Holders {
  const slots: number[] = [];
  let isShared = false;
  for (const id of object.objects) {
    if (id !== SHARED_OBJECT) slots.push(objectSlot(frame, id));
    isShared ||= id === SHARED_OBJECT || frame.heap.escapedObjects.has(id);
  }
  for (const { origin } of object.taints) {
    if (!origin.isExact) continue;
    if (origin.fieldCount < MAX_PATH_FIELDS && origin.isFollowed) slots.push(inputSlot(frame, origin));
    // A node holds what a callee has put into an object, and says nothing of which one it is.
    else isShared ||= origin.kind !== 'node';
  }
  return { slots, isShared: isShared || slots.length === 0 };
}

/** Whether it may be any object of its class. */
export function isShared(frame: Frame, object: Value): boolean {
  return holdersOf(frame, object).isShared;
}

function factsOf(frame: Frame, { classes }: Value, name: string): PropertyFacts[] {
  return factsOfClasses(frame, classes, name);
}

function isOutside(frame: Frame, { declaration }: PropertyFacts): boolean {
  return (
    !declaration ||
    !ownObject(frame, UNKNOWN).classes.some((own) => lineageOf(frame, own).includes(nameOfClass(declaration.owner)))
  );
}

/** Whether PHP would turn to a magic method for it. */
export function isOutOfReach(frame: Frame, object: Value, name: string): boolean {
  return factsOf(frame, object, name).some((facts) => !facts.declaration?.isPublic && isOutside(frame, facts));
}

/** Whether no class declares it, and `__get` answers for it. */
export function isMagicProperty(frame: Frame, object: Value, name: string): boolean {
  const isMagic = ({ declaration, getter, model }: PropertyFacts): boolean =>
    !declaration && !model && getter === '__get';
  return !name.startsWith('{') && factsOf(frame, object, name).every(isMagic);
}

/** Inside an accessor, the property is the plain field. */
function accessorOf(frame: Frame, facts: readonly PropertyFacts[], access: 'getter' | 'setter'): string | undefined {
  const method = facts.find(
    (each) => each[access] !== undefined && (!each[access].startsWith('__') || isOutside(frame, each)),
  )?.[access];
  const own = frame.fn.signature.name.toLowerCase();
  return method === undefined || own.slice(0, -3) === method.slice(0, -3) ? undefined : method;
}

/** What a framework keeps in a property of that name, unless the code has put something there itself. */
function providedObject(
  frame: Frame,
  object: Value,
  name: string,
  facts: readonly PropertyFacts[],
  site: Site,
): Value | undefined {
  const model = frame.program.models.functions.get('{property}');
  if (!model || object.shape || object.type === Type.None) return undefined;
  const known = facts.some(({ declaration }) => declaration) ? 'declared' : facts[0]?.getter ? 'magic' : 'unknown';
  const actuals = [name, known].map((each) => ({ value: constant(each), site }));
  const provided = invoke(frame, { title: `->${name}`, model }, { at: site, actuals, receiver: object });
  if (provided.classes.length === 0) return undefined;
  const written = fieldsOf(frame, object).shape?.known.get(fieldStep(name));
  return written && (written.classes.length > 0 || written.type !== Type.Any || someTaint(written, isFreshInput))
    ? undefined
    : provided;
}

export function readProperty(frame: Frame, object: Value, name: string, site: Site): Value {
  const facts = factsOf(frame, object, name);
  const model = facts.find((each) => each.model)?.model;
  // Where properties may be columns, the class says of which table.
  if (object.classes.length === 0 && frame.program.models.hasRecords) frame.dependsOn(object, Use.Class);
  if (model) {
    const actuals = [{ value: constant(name), site }];
    const value = invoke(frame, { title: `->${name}`, model }, { at: site, actuals, receiver: object });
    return isFromGetter(value) ? asChecked(frame, propertyKey(object, name), value) : value;
  }
  const provided = providedObject(frame, object, name, facts, site);
  if (provided) return provided;
  const getter = accessorOf(frame, facts, 'getter');
  if (getter === undefined) return readField(frame, object, name, facts);
  const result = callMethod(frame, object, getter, [constant(name)], site);
  // The field stands in for a `__get` that could not be followed, and not for one that has escaped it.
  const isFollowed = getter !== '__get' || (someTaint(result) && facts.every(({ declaration }) => declaration));
  return isFollowed ? result : join(result, readField(frame, object, name, facts));
}

export function readField(frame: Frame, object: Value, name: string, facts = factsOf(frame, object, name)): Value {
  if (object.type === Type.None) return NOTHING;
  if (facts.length === 1 && facts[0]?.isFixed) return constant(facts[0].initial ?? null);
  const { slots, isShared } = holdersOf(frame, object);
  let value = NOTHING;
  for (const slot of slots) value = join(value, partAt(frame.state.get(slot), fieldStep(name)));

  const isHeldLikeArray = ({ origin }: Taint): boolean =>
    !origin.isExact ||
    origin.kind === 'node' ||
    (origin.isFollowed ? origin.fieldCount >= MAX_PATH_FIELDS : facts.every(({ cell }) => cell === undefined));
  const own = object.shape?.known.get(name);
  if (own && isDefinite(own) && slots.length === 0) return own;
  if (object.shape ?? object.taints.some(isHeldLikeArray)) {
    // Objects from `json_decode` and casts are held like arrays.
    const taints = filterTaints(object.taints, isHeldLikeArray);
    value = join(value, partAt(modify(object, { taints }), name));
  }
  // An unset field has its default, which is clean.
  const mayBeUnwritten = !isDefinite(value) || isShared;
  const isNew = !isShared && object.taints.length === 0 && facts.length === 1 && object.classes[0]?.startsWith('=');
  const initial = isNew ? facts[0]?.initial : undefined;
  if (mayBeUnwritten) value = join(definite(value), initial === undefined ? UNKNOWN : constant(initial));
  for (const { cell, declaration, infersClasses } of facts) {
    if (cell === undefined) continue;
    if (declaration)
      value = applyType(frame, value, declaration, { path: declaration.path, className: declaration.owner });
    const needsTypes =
      infersClasses && mayBeUnwritten && value.classes.every(isClosureClass) && value.type & (Type.Object | Type.Array);
    if (needsTypes) value = modify(withSharedTypes(frame, value, cell), { type: value.type });
    // An object's taints are in the cells of its own properties. The classes may be an array's, which the holder may be too.
    const declared = declaration?.docType ?? declaration?.type;
    const holdsText =
      value.classes.length === 0 || object.shape !== undefined || (declared?.bits ?? 0) & (Type.String | Type.Array);
    if (isShared && holdsText && value.type & ~Type.Inert)
      value = modify(join(value, cellValue(cell)), { type: value.type });
  }
  return value.classes.length > 0 && value.objects.length === 0 ? withClasses(value, value.classes) : value;
}

/** For a property whose name is not known. */
export function readAnyProperty(frame: Frame, object: Value): Value {
  const own = fieldsOf(frame, object);
  const fields = elementsOf(modify(own, { taints: filterTaints(own.taints, ({ origin }) => !origin.isInput) }));
  const taints = filterTaints(object.taints, ({ origin }) => !origin.isExact || object.classes.length === 0);
  return joinAll([UNKNOWN, elementsOf(modify(object, { taints })), fields]);
}

export function writeProperty(frame: Frame, object: Value, name: string, value: Value, site: Site): void {
  const facts = factsOf(frame, object, name);
  const setter = accessorOf(frame, facts, 'setter');
  const model = facts.find((each) => each.onWrite)?.onWrite;
  const actuals = model ? [constant(name), value].map((each) => ({ value: each, site })) : [];
  if (model) invoke(frame, { title: `->${name}`, model }, { at: site, actuals, receiver: object });
  noteKeyProperty(frame, facts, name, value);
  if (setter === undefined) writeField(frame, object, name, value, site, facts);
  else callMethod(frame, object, setter, setter === '__set' ? [constant(name), value] : [value], site);
}

export function writeField(
  frame: Frame,
  object: Value,
  name: string,
  value: Value,
  site: Site,
  facts = factsOf(frame, object, name),
): void {
  const { state } = frame;
  const { slots, isShared } = holdersOf(frame, object);
  const declared = facts[0]?.declaration?.type?.bits ?? Type.Any;
  // Flags in properties change behind a method's back too often to decide branches by them.
  const stored = (declared & ~Type.Inert) === 0 ? ofType(declared) : value.type & ~Type.Inert ? value : loosen(value);
  const step = fieldStep(name);
  if (!isShared) askForName(frame, facts, value);
  for (const slot of slots) {
    const fields = state.get(slot);
    const isOnlyHolder = slots.length === 1 && !object.objects.includes(SHARED_OBJECT);
    const { known, listed, rest, keys } = shapeOf(fields);
    const field = isOnlyHolder ? stored : truncate(join(partAt(fields, step), stored), MAX_DEPTH);
    const shape = makeShape(new Map(known).set(step, field), listed, rest, keys);
    state.set(
      slot,
      modify(fields, {
        type: Type.Object,
        shape,
        classes: fields.classes.length > 0 ? fields.classes : object.classes,
      }),
    );
  }
  if (!isShared) {
    // The methods that call it are analysed without this object.
    if (holdsCallable(stored) || isRegistry(stored))
      for (const { cell } of facts) if (cell !== undefined) shareTypes(frame, cell, stored);
    return;
  }
  for (const { cell } of facts) if (cell !== undefined) storeShared(frame, cell, stored, site, Guess.AnyObject);
  markEscaped(frame, stored);
  markEscaped(frame, modify(object, { shape: undefined }));
}

/** For a property whose name is not known. */
export function writeAnyField(frame: Frame, object: Value, value: Value): void {
  for (const slot of holdersOf(frame, object).slots) {
    const fields = frame.state.get(slot);
    frame.state.set(slot, modify(withUnknownKey(fields, ofType(Type.String), value), { type: Type.Object }));
  }
}

/** Whether a write to one of its properties must also be kept in the variable that holds it. */
export function isHeldByValue(frame: Frame, object: Value): boolean {
  return holdersOf(frame, object).slots.length === 0;
}

export function cloneObject(frame: Frame, object: Value, site: Site): Value {
  if (holdersOf(frame, object).isShared || object.classes.length === 0) return object;
  return allocate(frame, site, object.classes, fieldsOf(frame, object));
}

export function fieldsOf(frame: Frame, object: Value): Value {
  return joinAll(holdersOf(frame, object).slots.map((slot) => frame.state.get(slot)));
}

function holdsCallable(value: Value): boolean {
  return value.callables.length > 0 || (value.shape?.isInert === false && elementsOf(value).callables.length > 0);
}

/** For a node that holds what a callee has written to properties that its facts do not list. */
export function addToFields(frame: Frame, object: Value, added: Value, site: Site, depth = 0): void {
  const { state, graph } = frame;
  const { slots, isShared } = holdersOf(frame, object);
  const [only] = added.taints;
  const node = only && graph.nodeOf(only.origin);
  for (const slot of slots) {
    const fields = state.get(slot);
    // The earlier calls' nodes are wired to this one, so that a property has one however many calls there are.
    const withNode = (value: Value, part: Value): Value => {
      const earlier =
        node && part.taints[0]?.origin.isExact
          ? value.taints.filter(
              ({ origin }) =>
                origin.kind === 'node' && origin.isExact && origin.base !== node.port.origin && !origin.isFresh,
            )
          : [];
      if (node && earlier.length > 0) graph.connect(earlier, node.port, writeSteps(part.taints[0]?.origin.steps ?? []));
      return modify(value, {
        taints: joinTaints(
          value.taints.filter((taint) => !earlier.includes(taint)),
          part.taints,
        ),
      });
    };
    const add = (field: Value, step: Step): Value => {
      if (fieldName(step) === undefined) return field;
      const part = ofType(Type.Any, project(added.taints, step));
      if (field.objects.length > 0 && depth < MAX_PATH_FIELDS - 1) addToFields(frame, field, part, site, depth + 1);
      if (field.classes.length > 0 && (field.type & ~Type.Inert) === Type.Object) return field;
      const { callables, classes, objects, taints, type } = field;
      // Its parts would each need the node too.
      if (field.shape && !holdsCode(field)) {
        if (node)
          wireValue(frame, modify(field, { taints: NO_TAINTS }), node.port, {
            site,
            write: writeSteps(part.taints[0]?.origin.steps ?? []),
          });
        return withNode(modify(ofType(type, taints), { callables, classes, objects }), part);
      }
      return field.shape
        ? compacted(frame, join(field, part), site)
        : modify(withNode(field, part), { constants: undefined, type: type | Type.String });
    };
    const shape = fields.shape && mapShape(fields.shape, add);
    state.set(
      slot,
      modify(
        slots.length === 1
          ? withNode(fields, added)
          : modify(fields, { taints: joinTaints(fields.taints, added.taints) }),
        { shape },
      ),
    );
  }
  if (isShared) graph.connect(added.taints, graph.cell(undefined, Guess.None));
}

export function castToArray(frame: Frame, value: Value): Value {
  const own = value.objects.length > 0 ? fieldsOf(frame, value) : undefined;
  const known = new Map([...(own?.shape?.known ?? [])].map(([step, field]) => [fieldName(step) ?? step, field]));
  const properties = own
    ? modify(arrayOf(known), { taints: filterTaints(own.taints, ({ origin }) => !origin.isInput) })
    : NOTHING;
  if (!(value.type & (Type.Array | Type.Object)))
    return value.type & (Type.Null | Type.Unset) ? join(tupleOf([value]), EMPTY_ARRAY) : tupleOf([value]);
  const isScalarToo = value.type & Type.String && value.taints.length === 0 && value.constants?.length;
  if (
    value.type === Type.Object &&
    value.taints.length === 0 &&
    !value.shape &&
    !value.objects.includes(SHARED_OBJECT) &&
    properties !== NOTHING
  )
    return loosen(properties);
  return joinAll([asArray(value), properties, isScalarToo ? tupleOf([modify(value, { shape: undefined })]) : NOTHING]);
}
