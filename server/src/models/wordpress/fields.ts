/* The fields that WordPress itself fills from users. Its filters leave no script in them, but they leave quotes. */
import {
  AS_MARKUP,
  CLEAN,
  each,
  Guess,
  join,
  joinAll,
  keeping,
  Kind,
  listOf,
  modify,
  stringsOf,
  Type,
  withGuess,
  type Amendment,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { followsRows } from '../sql/tables';

const BY_USERS = keeping(Kind.Html | Kind.Sql | Kind.Shell | Kind.Serialize);
const USER_FIELDS = 'display_name first_name last_name nickname description user_description';

function filled(call: Call): Value {
  return withGuess(call.text(call.text(call.source('request'), BY_USERS), AS_MARKUP), Guess.Stored);
}

const field: CallModel = { evaluate: (call) => (followsRows(call) ? filled(call) : call.source('database')) };

/** Any other property of a user or a post is read from the meta. */
const metaOf = (type: string): CallModel => ({
  evaluate(call) {
    const names = stringsOf(call.arg(0));
    const stored = followsRows(call) && names.length > 0 ? call.load(`${type} meta`, names) : call.source('database');
    return joinAll([stored, ...names.map((name) => call.field(call.owner, name))]);
  },
});

function alsoGives(value: (call: Call) => Value | undefined): Amendment {
  return { result: (call, usual) => (followsRows(call) ? join(usual, value(call) ?? usual) : undefined) };
}

const named =
  (names: string, position = 0) =>
  (call: Call): Value | undefined =>
    stringsOf(call.arg(position)).some((name) => names.split(' ').includes(name)) ? filled(call) : undefined;

const objectOf =
  (className: string) =>
  (call: Call): Value =>
    modify(call.instance(className), { type: Type.Object });

export const fields: Model = {
  globals: { post: 'WP_Post' },
  amendments: {
    ...each(
      `get_the_title get_the_excerpt get_the_author get_the_modified_author get_comment_text get_comment_excerpt get_comment_author
      wp_get_attachment_caption get_the_post_thumbnail_caption`,
      alsoGives(filled),
    ),
    get_the_author_meta: alsoGives(named(USER_FIELDS)),
    get_user_meta: alsoGives(named(USER_FIELDS, 1)),
    get_post_meta: alsoGives(named('_wp_attachment_image_alt', 1)),
    get_post_field: alsoGives(named('post_title post_excerpt post_content')),
    get_post: alsoGives(objectOf('WP_Post')),
    get_comment: alsoGives(objectOf('WP_Comment')),
    get_posts: alsoGives((call) => listOf(objectOf('WP_Post')(call))),
    get_comments: alsoGives((call) => listOf(objectOf('WP_Comment')(call))),
    get_users: alsoGives((call) => listOf(objectOf('WP_User')(call))),
  },
  classes: {
    // A function that takes an object or its number gets no input from the numbers and slugs of the object.
    WP_Post: {
      properties: {
        ...each('ID post_author post_parent post_type post_status post_name post_date menu_order', CLEAN),
        ...each('post_title post_excerpt post_content', field),
        '*': metaOf('post'),
      },
    },
    WP_Comment: {
      properties: {
        ...each('comment_ID comment_post_ID comment_parent user_id', CLEAN),
        ...each('comment_content comment_author', field),
      },
    },
    WP_Term: { properties: each('term_id term_taxonomy_id taxonomy slug parent count', CLEAN) },
    WP_User: {
      properties: { ...each('ID user_login user_nicename', CLEAN), ...each(USER_FIELDS, field), '*': metaOf('user') },
    },
  },
};
