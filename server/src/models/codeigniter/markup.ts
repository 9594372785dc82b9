/* The helpers that write tags. They escape a field's value, and little else. */
import {
  CLEAN,
  constant,
  each,
  elementsOf,
  join,
  joinAll,
  mapText,
  NOTHING,
  onSite,
  partAt,
  rawConditions,
  shapeOf,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { adds } from '../kit/builders';
import { modelOf } from '../kit/classes';
import { ENTITIES, IN_URL } from './escapers';
import { isFourth, type Settings } from './settings';

/** Gives a part of the markup, from one argument. */
type Part = (call: Call, argument: Value) => Value;

const CELLS = 'cells of the table';

function between(before: string, after: string): Part {
  return (call, value) => call.concat([constant(before), call.text(value), constant(after)]);
}

const content = between('<b>', '</b>');
const attribute = between('<b title="', '">');
const inTag = between('<b ', '>');
const escaped: Part = () => NOTHING;

/** A name, or an array of attributes whose `value` is escaped. */
const field: Part = (call, data) => {
  const others = [...shapeOf(data).known].filter(([name]) => !/^(?:value|options|selected)$/.test(name));
  return attribute(call, data.shape ? joinAll(others.map(([, value]) => value)) : rawConditions(data));
};

function tag(...parts: readonly Part[]): CallModel {
  return {
    markup: 'adds',
    evaluate: (call) =>
      call.text(joinAll([UNKNOWN, ...call.args.map((argument, at) => parts[at]?.(call, argument) ?? NOTHING)])),
  };
}

const addsCells = adds(undefined, (call) =>
  call.remember(CELLS, joinAll([call.remembered(CELLS), ...call.args.map((each) => call.text(each))])),
);

export function markup(settings: Settings): Model {
  const address: Part = (call, path) =>
    onSite(
      call,
      isFourth(settings, call.callerPath)
        ? call.text(path, IN_URL)
        : path.type === Type.String
          ? path
          : call.text(path),
    );
  const link: Part = (call, path) => attribute(call, address(call, path));
  /** A text is written as it is. Of an array, only version 4 escapes the values. */
  const extra: Part = (call, given) => {
    if (given.type === Type.String) return inTag(call, given);
    const values = isFourth(settings, call.callerPath) ? mapText(elementsOf(given), ENTITIES) : elementsOf(given);
    return join(attribute(call, values), given.shape ? NOTHING : inTag(call, rawConditions(given)));
  };
  const options: Part = (call, given) => content(call, elementsOf(given));
  const url: CallModel = { evaluate: (call) => (call.args.length > 0 ? address(call, call.arg(0)) : onSite(call)) };
  return {
    functions: {
      ...each('site_url base_url', url),
      ...each<CallModel>('url_to route_to', {
        evaluate: (call) => address(call, joinAll([UNKNOWN, ...call.args.slice(1)])),
      }),
      ...each('form_input form_password form_upload form_textarea form_submit form_reset', tag(field, escaped, extra)),
      ...each('form_checkbox form_radio', tag(field, escaped, escaped, extra)),
      ...each('form_dropdown form_multiselect', tag(field, options, escaped, extra)),
      form_hidden: tag((call, names) => attribute(call, rawConditions(names))),
      form_button: tag(field, content, extra),
      form_label: tag(content, attribute, extra),
      form_fieldset: tag(content, extra),
      ...each('form_open form_open_multipart', tag(link, extra)),
      ...each('form_close form_fieldset_close', tag(content)),
      ...each('anchor anchor_popup', tag(link, content, extra)),
      mailto: tag(attribute, content, extra),
      safe_mailto: tag(escaped, content),
      heading: tag(content, escaped, extra),
      ...each('ul ol', tag(content, extra)),
      img: tag((call, image) => attribute(call, image.shape ? partAt(image, 'alt') : image)),
      ...each('link_tag script_tag', tag(link)),
      ...each<CallModel>('auto_link auto_typography nl2br_except_pre highlight_phrase', {
        markup: 'adds',
        evaluate: (call) => call.text(call.arg(0)),
      }),
      ...each<CallModel>('word_limiter character_limiter word_wrap convert_accented_characters humanize', {
        evaluate: (call) => call.text(call.arg(0)),
      }),
      ...each('set_select set_checkbox set_radio csrf_field csrf_token csrf_hash csrf_meta highlight_code', CLEAN),
    },
    ...modelOf([
      { names: ['CI_Config', 'MX_Config'], methods: each('site_url base_url', url), otherwise: () => CLEAN },
      {
        names: ['CI_Table', 'CodeIgniter\\View\\Table'],
        methods: {
          ...each('add_row set_heading set_caption addRow setHeading setFooting setCaption', addsCells),
          generate: {
            markup: 'adds',
            evaluate: (call) => content(call, joinAll([call.remembered(CELLS), ...call.args])),
          },
        },
        otherwise: () => adds(),
      },
    ]),
  };
}
