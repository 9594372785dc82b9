/* Symfony's components that turn text into values, and values into text. */
import {
  CLEAN,
  constant,
  each,
  Kind,
  modify,
  onlyConstant,
  passes,
  stringsOf,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { takesPaths } from '../php/paths';
import { inNamespace } from '../psr/tables';

const COMPONENT = 'Symfony\\Component\\';
const SERIALIZER = `${COMPONENT}Serializer\\SerializerInterface`;

/** Every property of the result may hold the text, as far as its type admits that. */
function deserialized(call: Call): Value {
  const [type = ''] = stringsOf(call.arg(1));
  const classes = /^[\w\\]+$/.test(type) ? call.instance(type).classes : [];
  return modify(UNKNOWN, { taints: call.text(call.arg(0)).taints, classes, type: Type.Any });
}

function serialized(call: Call): Value | undefined {
  return onlyConstant(call.arg(1)) === 'json' ? call.invoke(constant('json_encode'), [call.arg(0)]) : undefined;
}

const parsesYaml: CallModel = {
  ...passes('0'),
  evaluate: (call) => void (call.constantNames(1).includes('PARSE_OBJECT') && call.check(0, Kind.Serialize)),
};

export const formats: Model = {
  classes: {
    [SERIALIZER]: {
      methods: {
        serialize: { ...passes('0'), evaluate: serialized },
        ...each('deserialize denormalize', { evaluate: deserialized }),
      },
    },
    ...each(inNamespace(`${COMPONENT}Serializer\\`, 'Serializer Normalizer\\DenormalizerInterface'), {
      parents: [SERIALIZER],
    }),
    [`${COMPONENT}Yaml\\Yaml`]: {
      methods: { parse: parsesYaml, parseFile: { ...takesPaths('0'), source: 'files' } },
    },
    // They throw on a text that is no such ID.
    ...each(inNamespace(`${COMPONENT}Uid\\`, 'Uuid Ulid'), {
      methods: {
        ...each('__construct fromString fromBase32 fromBase58 fromRfc4122', CLEAN),
        isValid: { returns: 'bool', guard: () => ({ position: 0, whenTrue: () => UNKNOWN }) },
      },
    }),
  },
};
