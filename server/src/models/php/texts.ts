/* The built-ins that leave plain text plain. Those that cut by bytes are not here: half a character cannot be escaped. */
import { each, Type, type Model, type TextFact } from '../../plugin';

export const KEEPS_TEXT: TextFact = { keeps: [0], returns: Type.String };
/** The second argument is the default. */
export const READS_FIELD: TextFact = {
  reads: 'field',
  keeps: [1],
  returns: Type.String | Type.Array | Type.Null,
  maxArguments: 2,
};
export const READS_ADDRESS: TextFact = { reads: 'address', returns: Type.String | Type.Null, maxArguments: 0 };
export const ESCAPES_SQL: TextFact = { keeps: [-1], returns: Type.String, escapesSql: true };

export const texts: Model = {
  texts: {
    ...each(
      `trim ltrim rtrim chop strtolower strtoupper ucfirst lcfirst ucwords mb_strtolower mb_strtoupper mb_substr
      strval basename dirname stripslashes urldecode rawurldecode str_repeat`,
      KEEPS_TEXT,
    ),
    strip_tags: { ...KEEPS_TEXT, maxArguments: 1 },
    ...each<TextFact>('sprintf implode join', { keeps: 'all', returns: Type.String }),
    ...each<TextFact>('str_replace str_ireplace', { keeps: [1, 2], returns: Type.String | Type.Array }),
    explode: { keeps: [1], returns: Type.Array },
    ...each<TextFact>('array_values array_unique array_reverse array_slice', { keeps: [0], returns: Type.Array }),
    array_filter: { keeps: [0], returns: Type.Array, maxArguments: 1 },
    array_merge: { keeps: 'all', returns: Type.Array },
    filter_input: { ...READS_FIELD, keeps: [], returns: Type.String | Type.Null | Type.Bool },
    ...each(
      `mysql_real_escape_string mysqli_real_escape_string mysqli_escape_string pg_escape_string
      ::real_escape_string ::escape_string ::escapeString`,
      ESCAPES_SQL,
    ),
    // The request objects of Symfony, Laravel and MediaWiki. It counts only where the result is the request's.
    ...each('::get ::input ::query ::post ::getString ::getVal ::getText ::getRawVal', READS_FIELD),
    ...each('::getRequestUri ::getUri ::fullUrl ::url ::getRequestURL', READS_ADDRESS),
    'Twig\\Phaint\\Filters::raw': { keeps: [0] },
  },
};
