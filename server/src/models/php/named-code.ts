/* Functions that are given code, or the name of a function or a class, and run it later. */
import { each, Kind, sink, someTaint, type Amendment, type Call, type Model, type Value } from '../../plugin';

/** Only its name matters here. Code that is known does not run at this call. */
export function checkCallable(call: Call, callable: Value): void {
  if (someTaint(callable) && !call.hasCode(callable)) call.invoke(callable, []);
}

function callsLater(...positions: readonly number[]): Amendment {
  return { inspect: (call) => positions.forEach((position) => checkCallable(call, call.arg(position))) };
}

function makesObject(position: number): Amendment {
  return { inspect: (call) => void (someTaint(call.arg(position)) && call.construct(call.arg(position), [])) };
}

/** These compare keys with one callback, and elements with another. */
const lastTwo: Amendment = {
  inspect: (call) => call.args.slice(-2).forEach((callable) => checkCallable(call, callable)),
};

export const namedCode: Model = {
  functions: {
    ...each('dl opcache_compile_file', sink(Kind.Path, '0')),
    ...each('spl_autoload virtual set_include_path', { ...sink(Kind.Path, '0'), escaper: null }),
    ...each('igbinary_unserialize msgpack_unpack msgpack_unserialize wddx_deserialize session_decode', {
      sinks: { 0: Kind.Serialize },
    }),
    ...each('mb_ereg_search mb_ereg_search_pos mb_ereg_search_regs', sink(Kind.Regex, '0')),
    mb_ereg_search_init: sink(Kind.Regex, '1'),
  },
  classes: {
    FFI: { methods: { cdef: sink(Kind.Code, '0', '1'), load: sink(Kind.Path, '0') } },
    V8Js: { methods: each('executeString compileString', sink(Kind.Code, '0')) },
    Lua: { methods: { eval: sink(Kind.Code, '0') } },
  },
  amendments: {
    ...each(
      `ob_start spl_autoload_register header_register_callback set_error_handler set_exception_handler
       readline_completion_function libxml_set_external_entity_loader SQLite3::setAuthorizer
       ArrayObject::uasort ArrayObject::uksort ArrayIterator::uasort ArrayIterator::uksort`,
      callsLater(0),
    ),
    ...each(
      `pcntl_signal ldap_set_rebind_proc readline_callback_handler_install CallbackFilterIterator::__construct
       SQLite3::createFunction SQLite3::createCollation PDO::sqliteCreateFunction PDO::sqliteCreateCollation
       xml_set_character_data_handler xml_set_default_handler xml_set_processing_instruction_handler
       xml_set_external_entity_ref_handler xml_set_notation_decl_handler xml_set_unparsed_entity_decl_handler
       xml_set_start_namespace_decl_handler xml_set_end_namespace_decl_handler`,
      callsLater(1),
    ),
    ...each('xml_set_element_handler SQLite3::createAggregate PDO::sqliteCreateAggregate', callsLater(1, 2)),
    session_set_save_handler: callsLater(0, 1, 2, 3, 4, 5),
    ...each('array_udiff_uassoc array_uintersect_uassoc', lastTwo),
    ...each('PDOStatement::fetchObject mysqli_result::fetch_object SoapServer::setClass', makesObject(0)),
    ...each(
      'mysqli_fetch_object mysql_fetch_object stream_wrapper_register stream_register_wrapper stream_filter_register',
      makesObject(1),
    ),
    pg_fetch_object: makesObject(2),
    ...each<Amendment>('RegexIterator::__construct Phar::buildFromDirectory PharData::buildFromDirectory', {
      inspect: (call) => call.check(1, Kind.Regex),
    }),
  },
};
