/* Parsers of XML that have been told to load entities or external subsets. */
import {
  constant,
  each,
  Kind,
  onlyConstant,
  truthOf,
  type Amendment,
  type Call,
  type Model,
  type Value,
  type WrittenCall,
} from '../../plugin';

const LOADS = new Map([
  ['LIBXML_NOENT', 2],
  ['LIBXML_DTDLOAD', 4],
  ['LIBXML_DTDVALID', 16],
]);
/** Since PHP 8.4. */
const NO_XXE = 1 << 23;
const SWITCHES = ['substituteEntities', 'resolveExternals', 'validateOnParse'];
const LOADER = 'entity loader is off';

function loadsEntities(call: Call, optionsAt: number): boolean {
  const [bits, names] = [onlyConstant(call.arg(optionsAt)), call.constantNames(optionsAt)];
  const has = (name: string, bit: number): boolean =>
    typeof bits === 'number' ? (bits & bit) !== 0 : names.includes(name);
  if (has('LIBXML_NO_XXE', NO_XXE) || truthOf(call.remembered(LOADER)) === true) return false;
  const isOn = (name: string): boolean =>
    call.receiver !== undefined && call.remembered(name).constants?.some(Boolean) === true;
  const setsParser = ({ name, args }: WrittenCall): boolean => /^setParserProperty$/i.test(name) && args[1] === true;
  return (
    [...LOADS].some(([name, bit]) => has(name, bit)) || SWITCHES.some(isOn) || call.writtenCalls().some(setsParser)
  );
}

function parses(optionsAt: number, document: (call: Call) => Value = (call) => call.arg(0)): Amendment {
  return { inspect: (call) => void (loadsEntities(call, optionsAt) && call.check(0, Kind.Xml, document(call))) };
}

const parsesFile = (optionsAt: number): Amendment =>
  parses(optionsAt, (call) => call.invoke(constant('file_get_contents'), [call.arg(0)]));

const noteSwitch = (call: Call): undefined =>
  void SWITCHES.filter((name) => name === onlyConstant(call.arg(0))).forEach((name) =>
    call.remember(name, call.arg(1)),
  );

export const xml: Model = {
  classes: { DOMDocument: { onWrite: { evaluate: noteSwitch } } },
  amendments: {
    simplexml_load_string: parses(2),
    simplexml_load_file: parsesFile(2),
    ...each('SimpleXMLElement::__construct DOMDocument::loadXML Dom\\XMLDocument::createFromString', parses(1)),
    ...each('DOMDocument::load Dom\\XMLDocument::createFromFile', parsesFile(1)),
    ...each('XMLReader::XML XMLReader::fromString', parses(2)),
    ...each('XMLReader::open XMLReader::fromUri', parsesFile(2)),
    libxml_disable_entity_loader: {
      inspect: (call) => call.remember(LOADER, call.args.length > 0 ? call.arg(0) : constant(true)),
    },
    libxml_set_external_entity_loader: {
      inspect: (call) => call.remember(LOADER, constant(call.hasCode(call.arg(0)))),
    },
  },
};
