/* XML and HTML documents. All of one counts as the text that it was parsed from. */
import {
  constant,
  each,
  isDefinite,
  join,
  joinAll,
  Kind,
  listOf,
  mapOf,
  modify,
  ofType,
  sink,
  truthOf,
  Type,
  UNKNOWN,
  type Amendment,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { contentsOf, opens, touches } from './files';
import { ITEMS, keeps, own } from './objects';

const parsedText: CallModel = { evaluate: (call) => join(UNKNOWN, call.text(own(call))) };
const given = (call: Call): Value => call.arg(0);

/** A reader can be opened, or be made by a static call. */
function reads(document: (call: Call) => Value): CallModel {
  return {
    evaluate(call) {
      const reader = call.receiver ?? call.construct(constant('XMLReader'), []);
      call.setField(reader, ITEMS, document(call));
      return call.receiver ? UNKNOWN : reader;
    },
  };
}

/** Without a file's name, it returns the text. */
const savesOrReturns: CallModel = {
  sinks: touches.sinks,
  evaluate: (call) => (isDefinite(call.arg(0)) ? ofType(Type.Bool) : undefined),
};

const HANDLERS = 'handlers of XML';

const setsHandlers: Amendment = {
  inspect: (call) => call.remember(HANDLERS, joinAll([call.remembered(HANDLERS), ...call.args.slice(1)])),
};

/** A handler gets the parser, and then a name or a text, and attributes. */
function callHandlers(call: Call): void {
  const [handlers, text] = [call.remembered(HANDLERS), call.text(call.arg(1))];
  if (call.hasCode(handlers)) call.invoke(handlers, [UNKNOWN, text, mapOf(UNKNOWN, text)]);
}

/** Given no list of functions, `registerPHPFunctions` lets a stylesheet call any. */
function checkStylesheet(call: Call): void {
  if (call.writtenCalls().some(({ name, args }) => /^registerPHPFunctions$/i.test(name) && args.length === 0))
    call.check(0, Kind.Code);
}

export const documents: Model = {
  amendments: {
    ...each('xml_set_element_handler xml_set_character_data_handler xml_set_default_handler', setsHandlers),
    xml_parse: { inspect: callHandlers },
    'XSLTProcessor::importStylesheet': { inspect: checkStylesheet },
  },
  functions: {
    ...each('simplexml_load_file tidy_parse_file tidy_repair_file yaml_parse_file', opens),
    ...each('xmlwriter_open_uri yaml_emit_file', touches),
    xml_parse_into_struct: {
      returns: 'int|bool',
      evaluate(call) {
        const text = call.text(call.arg(1));
        call.assign(2, listOf(mapOf(UNKNOWN, modify(text, { type: Type.Any }))));
        return undefined;
      },
    },
  },
  classes: {
    DOMDocument: {
      methods: {
        ...each('loadHTML loadXML', keeps(given)),
        ...each('load loadHTMLFile', keeps(contentsOf)),
        ...each('save saveHTMLFile C14NFile schemaValidate relaxNGValidate', touches),
        ...each('saveHTML saveXML C14N getElementById getElementsByTagName getElementsByTagNameNS', parsedText),
      },
      properties: each('documentElement firstChild childNodes textContent', parsedText),
    },
    ...each('Dom\\HTMLDocument Dom\\XMLDocument', { methods: { createFromFile: opens } }),
    SimpleXMLElement: {
      methods: {
        // With its third argument, the first is a path.
        __construct: { evaluate: (call) => (truthOf(call.arg(2)) === true ? contentsOf(call) : undefined) },
        ...each('asXML saveXML', savesOrReturns),
      },
    },
    XMLReader: {
      methods: {
        ...each('open fromUri', reads(contentsOf)),
        ...each('XML fromString fromStream', reads(given)),
        ...each('getAttribute getAttributeNo getAttributeNs readString readInnerXml readOuterXml expand', parsedText),
        ...each('setSchema setRelaxNGSchema', touches),
      },
      properties: { value: parsedText },
    },
    tidy: { methods: { parseFile: keeps(contentsOf), repairFile: opens } },
    XMLWriter: { methods: each('openUri toUri', touches) },
    XSLTProcessor: { methods: { transformToUri: sink(Kind.FileAccess, '1'), setProfiling: touches } },
  },
};
