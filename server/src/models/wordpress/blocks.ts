/* Blocks, whose attributes reach a callback or a template. */
import {
  arrayOf,
  constant,
  each,
  isDefinite,
  Kind,
  modify,
  partAt,
  shapeOf,
  stringsOf,
  Type,
  UNKNOWN,
  withPart,
  type Call,
  type Model,
  type Passing,
  type Sources,
  type Value,
} from '../../plugin';
import { returnsInto, saved } from './callbacks';
import { isHarmless } from './schemas';

/** By folder, relative to the root: the key `attributes` of its `block.json`. */
export type BlockSchemas = readonly (readonly [folder: string, attributes: unknown])[];

/** A role's name that lists the attributes whose schema admits no text. */
const TYPED = 'typed attributes:';

function attributesWithout(typed: readonly string[], sources: Sources): Value {
  return typed.reduce((all, name) => withPart(all, name, UNKNOWN), modify(saved(sources), { type: Type.Array }));
}

function passedAttributes(passing: Passing): Value {
  const lists = passing.roles.filter((role) => role.startsWith(TYPED)).map((role) => role.split(' ').slice(1));
  return attributesWithout(lists[0]?.filter((name) => lists.every((list) => list.includes(name))) ?? [], passing);
}

function valueOf(data: unknown): Value {
  if (typeof data !== 'object' || data === null) return typeof data === 'string' ? constant(data) : UNKNOWN;
  return arrayOf(new Map(Object.entries(data).map(([key, part]) => [key, valueOf(part)])));
}

function register(call: Call, schemas: BlockSchemas): Value {
  const folders = stringsOf(call.arg(0)).map((path) => path.replace(/\/(?:block\.json)?$/, ''));
  const [, inFile] = schemas.find(([folder]) => folders.every((each) => each.endsWith(`/${folder}`))) ?? [];
  // Attributes that are given in PHP replace those of the file.
  const given = partAt(call.arg(1), 'attributes');
  const declared = given.type === Type.Unset && folders.length > 0 ? valueOf(inFile) : given;
  const typed = [...shapeOf(declared).known].flatMap(([name, schema]) => (isHarmless(schema) ? [name] : []));
  const callback = call.hasCode(call.arg(1)) ? call.arg(1) : partAt(call.arg(1), 'render_callback');
  // The file names the template, which by custom is `render.php`.
  for (const folder of isDefinite(callback) ? [] : folders)
    call.render(
      [`${folder.split('/').at(-1)}/render.php`],
      arrayOf(new Map([['attributes', attributesWithout(typed, call)]])),
    );
  call.enrol('block', callback);
  call.enrol([TYPED, ...typed].join(' '), callback);
  return UNKNOWN;
}

export function blocks(schemas: BlockSchemas): Model {
  return {
    functions: each('register_block_type register_block_type_from_metadata', {
      evaluate: (call: Call) => register(call, schemas),
    }),
    roles: {
      block: {
        parameter: (position, passing) => (position === 0 ? passedAttributes(passing) : undefined),
        returns: returnsInto(Kind.Html),
      },
    },
  };
}
