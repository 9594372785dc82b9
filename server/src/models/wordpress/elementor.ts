/* Elementor's widgets. Whoever may edit a post chooses their settings, and only the editor holds those to a control's choices. */
import {
  CLEAN,
  each,
  Guess,
  onlyConstant,
  partAt,
  source,
  Type,
  withGuess,
  type CallModel,
  type ClassModel,
  type Model,
} from '../../plugin';
import { blockAttributes } from './authors';

/** They are filtered as a post is when it is saved. */
const settings: CallModel = {
  evaluate(call) {
    const all = withGuess(blockAttributes(call), Guess.Stored);
    return call.arg(0).type === Type.Unset ? all : partAt(all, String(onlyConstant(call.arg(0))));
  },
};

const widget: ClassModel = {
  methods: {
    ...each('get_settings_for_display get_settings get_active_settings', settings),
    // Attributes are escaped when they are printed.
    ...each(
      `add_render_attribute set_render_attribute add_link_attributes add_inline_editing_attributes get_render_attribute_string
      print_render_attribute_string get_repeater_setting_key get_id`,
      CLEAN,
    ),
  },
};

export const elementor: Model = {
  classes: {
    'Elementor\\Widget_Base': widget,
    'Elementor\\Utils': { methods: each('validate_html_tag print_validated_html_tag render_html_attributes', CLEAN) },
    'Elementor\\Icons_Manager': { methods: each('render_icon try_get_icon_html', CLEAN) },
    'Elementor\\Group_Control_Image_Size': {
      methods: each('get_attachment_image_html get_attachment_image_src', source('database')),
    },
  },
  unknownMethods: each('get_builder_content get_builder_content_for_display', source('database')),
};
