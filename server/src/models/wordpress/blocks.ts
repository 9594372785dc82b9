/* Blocks, whose attributes reach a callback or a template. */
import {
  arrayOf,
  constant,
  each,
  Guess,
  isDefinite,
  join,
  Kind,
  listOf,
  modify,
  partAt,
  shapeOf,
  stringsOf,
  Type,
  UNKNOWN,
  withGuess,
  withPart,
  type Call,
  type Model,
  type Passing,
  type Sources,
  type Value,
} from '../../plugin';
import { blockAttributes, parsedBlock } from './authors';
import { returnsInto } from './callbacks';
import { isHarmless } from './schemas';

/** By folder, relative to the root: the key `attributes` of its `block.json`, and the template that `render` names. */
export type BlockSchemas = readonly (readonly [folder: string, attributes: unknown, template?: string])[];

/** A role's name that lists the attributes whose schema admits no text. */
const TYPED = 'typed attributes:';

function attributesWithout(typed: readonly string[], sources: Sources): Value {
  return typed.reduce((all, name) => withPart(all, name, UNKNOWN), blockAttributes(sources));
}

function passedAttributes(passing: Passing): Value {
  const lists = passing.roles.filter((role) => role.startsWith(TYPED)).map((role) => role.split(' ').slice(1));
  return attributesWithout(lists[0]?.filter((name) => lists.every((list) => list.includes(name))) ?? [], passing);
}

/** Its properties are held like an array's elements. */
const blockWith = (attributes: Value, sources: Sources): Value =>
  withPart(withPart(UNKNOWN, 'attributes', attributes), 'parsed_block', parsedBlock(sources, 1));

function valueOf(data: unknown): Value {
  if (typeof data !== 'object' || data === null) return typeof data === 'string' ? constant(data) : UNKNOWN;
  return arrayOf(new Map(Object.entries(data).map(([key, part]) => [key, valueOf(part)])));
}

/** The attributes that admit no text wherever they are declared. */
function typedIn(declarations: readonly Value[]): string[] {
  const all = declarations.flatMap((attributes) => [...shapeOf(attributes).known]);
  const texts = new Set(all.flatMap(([name, schema]) => (isHarmless(schema) ? [] : [name])));
  return [...new Set(all.map(([name]) => name))].filter((name) => !texts.has(name));
}

const lastPart = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

/** A call often names a folder that is built from one of the same name in the sources. */
function schemasAt(path: string, schemas: BlockSchemas): BlockSchemas {
  const exact = schemas.find(([folder]) => path.endsWith(`/${folder}`));
  return exact ? [exact] : schemas.filter(([folder]) => lastPart(folder) === lastPart(path));
}

function render(call: Call, template: string, typed: readonly string[]): void {
  const attributes = attributesWithout(typed, call);
  call.render([template], arrayOf(new Map(Object.entries({ attributes, block: blockWith(attributes, call) }))));
}

function renderAll(call: Call, schemas: BlockSchemas): undefined {
  for (const [, attributes, template] of schemas) if (template) render(call, template, typedIn([valueOf(attributes)]));
  return undefined;
}

function register(call: Call, schemas: BlockSchemas): Value {
  const paths = stringsOf(call.arg(0)).map((path) => path.replace(/\/(?:block\.json)?$/, ''));
  const found = paths.flatMap((path) => schemasAt(path, schemas));
  // `shop/card` is a block's name. Any other argument stands for one of the files.
  const isNamed = paths.length > 0 && paths.every((path) => /^[\w-]+\/[\w-]+$/.test(path));
  const meant = isNamed ? [] : found.length > 0 ? found : schemas;
  // Attributes that are given in PHP replace those of the file.
  const given = partAt(call.arg(1), 'attributes');
  const typedBy = (files: BlockSchemas): string[] =>
    typedIn(given.type === Type.Unset ? files.map(([, attributes]) => valueOf(attributes)) : [given]);
  const callback = call.hasCode(call.arg(1)) ? call.arg(1) : partAt(call.arg(1), 'render_callback');
  if (!isDefinite(callback)) {
    renderAll(call, meant);
    // By custom, the template is `render.php`.
    for (const path of found.some(([, , template]) => template) ? [] : paths)
      render(call, `${lastPart(path)}/render.php`, typedBy(found));
  }
  call.enrol('block', callback);
  call.enrol([TYPED, ...typedBy(meant)].join(' '), callback);
  return UNKNOWN;
}

/** Many plugins hand the array to a wrapper of their own, or through a filter. The Customizer's partials have a selector. */
function describe(call: Call): undefined {
  const [description, callback] = [call.arg(0), partAt(call.arg(0), 'render_callback')];
  if (description.shape?.known.has('selector')) return;
  const attributes = description.shape?.known.get('attributes');
  call.enrol('block', callback);
  if (attributes) call.enrol([TYPED, ...typedIn([attributes])].join(' '), callback);
}

/** Any text that is not written in the code is a post's. What input it has besides is in all parts of the blocks. */
function parse(call: Call): Value {
  if (call.arg(0).constants) return UNKNOWN;
  const own = modify(call.text(call.arg(0)), { type: Type.Array });
  return listOf(join(withGuess(parsedBlock(call), Guess.Stored), own));
}

export function blocks(schemas: BlockSchemas): Model {
  return {
    functions: {
      ...each('register_block_type register_block_type_from_metadata', {
        evaluate: (call: Call) => register(call, schemas),
      }),
      wp_register_block_types_from_metadata_collection: { evaluate: (call) => renderAll(call, schemas) },
      parse_blocks: { evaluate: parse },
    },
    items: { render_callback: { evaluate: describe } },
    classes: { WP_Block_Type: { methods: { __construct: { evaluate: (call) => register(call, schemas) } } } },
    roles: {
      block: {
        parameter(position, passing) {
          if (position === 0) return passedAttributes(passing);
          return position === 2 ? blockWith(passedAttributes(passing), passing) : undefined;
        },
        returns: returnsInto(Kind.Html),
      },
    },
  };
}
