/* Methods such as `rules()` and `tableName()` are tables in all but name, and are read as they are written. */
import {
  appended,
  constant,
  EMPTY_ARRAY,
  expressionsIn,
  expressionsUnder,
  ofType,
  Type,
  UNKNOWN,
  withElement,
  withHidden,
  type Expression,
  type MethodCode,
  type Surroundings,
  type Value,
} from '../../plugin';

/** A closure has its key as the hidden part `closure`. */
export function writtenValue(surroundings: Surroundings, { className }: MethodCode, written: Expression): Value {
  const classNamed = (owner: string): string => (/^(?:self|static)$/.test(owner) ? className : owner);
  const valueOf = (each: Expression): Value => {
    if (each.op === 'literal') return constant(each.value);
    if (each.op === 'closure') return withHidden(ofType(Type.Object), 'closure', constant(each.key));
    if (each.op === 'array')
      return each.items.reduce(
        (array, { key, value }) =>
          !value ? array : key ? withElement(array, valueOf(key), valueOf(value)) : appended(array, valueOf(value)),
        EMPTY_ARRAY,
      );
    if (each.op !== 'classConstant' && each.op !== 'staticCall') return UNKNOWN;
    const { owner, name } = each;
    if (typeof owner !== 'string' || typeof name !== 'string') return UNKNOWN;
    if (/^class(?:Name)?$/i.test(name)) return constant(classNamed(owner));
    return each.op === 'classConstant' ? surroundings.constant(`${classNamed(owner)}::${name}`) : UNKNOWN;
  };
  return valueOf(written);
}

/** The arrays of a method that are not written inside another. */
export function writtenArrays(surroundings: Surroundings, code: MethodCode): Value[] {
  const arrays = expressionsIn(code.body).filter(({ op }) => op === 'array');
  const inner = new Set<Expression>();
  return arrays.flatMap((array) => {
    if (inner.has(array)) return [];
    for (const each of expressionsUnder(array)) inner.add(each);
    return [writtenValue(surroundings, code, array)];
  });
}

/** The strings, and the names of the functions, classes and constants, that stand in some code. */
export function wordsIn(expressions: readonly Expression[]): string[] {
  return expressions
    .flatMap((each): readonly unknown[] => {
      if (each.op === 'literal') return [each.value];
      if (each.op === 'call') return each.names.slice(-1);
      if (each.op === 'unary') return [each.operator];
      return ['owner' in each ? each.owner : undefined, 'name' in each ? each.name : undefined];
    })
    .filter((word) => typeof word === 'string');
}

export function mentions(surroundings: Surroundings, object: Value, methods: string, words: RegExp): boolean {
  return methods
    .split(' ')
    .flatMap((method) => surroundings.codeOf(object, method))
    .some(({ body }) => wordsIn(expressionsIn(body)).some((word) => words.test(word)));
}
