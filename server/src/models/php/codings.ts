/* Functions that write a text in another form. A decoder undoes escaping, and an encoder's result has no signs of its own. */
import {
  CLEAN,
  decoded,
  decodes,
  decoding,
  each,
  encoded,
  flows,
  isDefinite,
  Kind,
  ofType,
  onlyConstant,
  partAt,
  revived,
  stringsOf,
  Type,
  UNCHANGED,
  type Call,
  type CallModel,
  type Flow,
  type Model,
  type Value,
} from '../../plugin';
import { PARTING } from './backslashes';
import { bringing } from './characters';
import { ENCODING, entities, quotesIn } from './escapers';

const DECODING = decoding(Kind.Tainted);

/** It makes any byte out of letters and digits, so a check of the characters says nothing of its result. */
function fromDigits(call: Call, text: Value): Value {
  return revived(call.text(text));
}

/** Code often checks the decoded text, and then decodes the same variable again to use it. */
const decodesDigits: CallModel = {
  guard: () => ({
    position: 0,
    whenChecked: (digits, checked, key) => (key === undefined ? encoded(digits, checked) : digits),
  }),
  evaluate: (call) => decoded(call.arg(0)) ?? fromDigits(call, call.arg(0)),
};

function decryptsInto(position: number): CallModel {
  return { evaluate: (call) => void call.assign(position, call.text(call.arg(0), DECODING)) };
}

/** A quote that its flags leave as an entity ends no string of SQL. */
function specialCharacters(call: Call): Value {
  const flags = isDefinite(call.arg(1)) ? onlyConstant(call.arg(1)) : undefined;
  const quotes = quotesIn(flags === undefined ? flags : Number(flags));
  if (quotes.includes("'")) return call.text(call.arg(0), DECODING);
  const text = call.text(call.arg(0), decoding(Kind.Tainted & ~Kind.Sql));
  return quotes === '' ? text : call.text(text, bringing('"'));
}

/** Typographic and full-width signs become those of ASCII: `’` a quote, and `＜` the start of a tag. */
const FOLDING = decoding(Kind.Html | Kind.Sql | Kind.Shell | Kind.Path);

/** Their characters are written with other bytes than in ASCII, or with several that are harmless each. */
const DISGUISES = /^(?:html(?:-entities)?|utf-?(?:7|16|32)|ucs-?[24]|quoted-printable|qprint|uuencode)/i;
/** The second byte of a character may be that of a backslash. */
const HIDES_BACKSLASH = /^(?:gbk|gb18030|big-?5|s(?:hift_?)?jis|cp9(?:32|36|50))/i;

function converted(call: Call, text: Value, from: Value, to: Value): Value {
  const names = (charset: Value, pattern: RegExp): boolean => stringsOf(charset).some((name) => pattern.test(name));
  if (names(from, /^base64$/i)) return fromDigits(call, text);
  if (/^base64$/i.test(String(onlyConstant(to)))) return call.text(text, ENCODING);
  if (names(from, DISGUISES)) return call.text(text, DECODING);
  if (names(to, /ascii.*translit|(?:8859-1|1252|latin1).*translit/i)) return call.text(text, FOLDING);
  return call.text(text, names(from, HIDES_BACKSLASH) || names(to, HIDES_BACKSLASH) ? PARTING : UNCHANGED);
}

function foldsIf(position: number, folds: (call: Call) => boolean, flow: Flow = FOLDING): CallModel {
  return { evaluate: (call) => call.text(call.arg(position), folds(call) ? flow : UNCHANGED) };
}

const normalizes = foldsIf(0, (call) => call.constantNames(1).some((name) => /^(?:FORM_|NF)K[CD]/.test(name)));

/** `pack` copies a string for `a`, `A` and `Z`, and reads one for `h` and `H`. Other formats take numbers. */
function pack(call: Call): Value | undefined {
  const format = onlyConstant(call.arg(0));
  if (typeof format !== 'string' || /^[^hH]*[aAZ][^hH]*$/.test(format)) return undefined;
  return /h/i.test(format) ? fromDigits(call, call.concat(call.args.slice(1))) : ofType(Type.String);
}

/** In the format of `unpack`, a name follows each letter. */
function unpack(call: Call): Value | undefined {
  const format = onlyConstant(call.arg(0));
  return typeof format === 'string' && !/(?:^|\/)[aAZ]/.test(format) ? ofType(Type.Array | Type.Bool) : undefined;
}

/** Its map has four numbers for each range of characters that it encodes. */
function numericEntities(call: Call): Value {
  const [first, last] = ['0', '1'].map((key) => Number(onlyConstant(partAt(call.arg(1), key))));
  return call.text(call.arg(0), Number(first) <= 0x22 && Number(last) >= 0x3e ? entities(`"'`) : UNCHANGED);
}

const AEAD = 'aes256gcm chacha20poly1305 chacha20poly1305_ietf xchacha20poly1305_ietf'.split(' ');
const aead = (action: string): string => AEAD.map((cipher) => `sodium_crypto_aead_${cipher}_${action}`).join(' ');

export const codings: Model = {
  functions: {
    ...each('base64_decode hex2bin sodium_base642bin sodium_hex2bin imap_base64 convert_uudecode', decodesDigits),
    htmlspecialchars_decode: { evaluate: specialCharacters },
    pack: { evaluate: pack },
    unpack: { evaluate: unpack },
    mb_encode_numericentity: { evaluate: numericEntities },
    count_chars: { evaluate: (call) => (Number(onlyConstant(call.arg(1))) <= 2 ? ofType(Type.Array) : undefined) },
    ...each(
      `html_entity_decode urldecode rawurldecode stripcslashes quoted_printable_decode imap_qprint
      mb_decode_numericentity mb_decode_mimeheader iconv_mime_decode iconv_mime_decode_headers imap_utf8 imap_utf7_decode
      imap_mime_header_decode pg_unescape_bytea gzdecode gzinflate gzuncompress zlib_decode bzdecompress
      openssl_decrypt sodium_crypto_secretbox_open sodium_crypto_box_open sodium_crypto_box_seal_open ${aead('decrypt')}`,
      decodes(Kind.Tainted),
    ),
    ...each('curl_unescape inflate_add', decodes(Kind.Tainted, '1')),
    mcrypt_decrypt: decodes(Kind.Tainted, '2'),
    ...each('openssl_private_decrypt openssl_public_decrypt openssl_open', decryptsInto(1)),
    stripslashes: decodes(Kind.Sql | Kind.Shell | Kind.Regex),

    // Without the key, nobody chooses what a cipher gives.
    ...each(
      `sodium_bin2base64 imap_binary openssl_encrypt sodium_crypto_secretbox sodium_crypto_box sodium_crypto_box_seal
      ${aead('encrypt')}`,
      flows(ENCODING),
    ),
    curl_escape: flows(ENCODING, '1'),
    mcrypt_encrypt: flows(ENCODING, '2'),

    mb_convert_encoding: { evaluate: (call) => converted(call, call.arg(0), call.arg(2), call.arg(1)) },
    iconv: { evaluate: (call) => converted(call, call.arg(2), call.arg(0), call.arg(1)) },
    normalizer_normalize: normalizes,
    transliterator_transliterate: foldsIf(1, (call) =>
      stringsOf(call.arg(0)).some((rules) => /ASCII|NFK[CD]|-Halfwidth|Hex-Any/i.test(rules) && !/remove/i.test(rules)),
    ),
    // It leaves quotes and backslashes wide.
    mb_convert_kana: foldsIf(
      0,
      (call) => stringsOf(call.arg(1)).some((mode) => mode.includes('a')),
      decoding(Kind.Html),
    ),
    idn_to_ascii: flows(FOLDING),

    // Digests, numbers, and names from PHP's own tables.
    ...each(
      `md5 sha1 hash hash_pbkdf2 hash_hkdf hash_final crypt password_hash mhash mhash_keygen_s2k
      openssl_digest openssl_pbkdf2 openssl_x509_fingerprint openssl_pkey_derive openssl_dh_compute_key
      sodium_crypto_auth sodium_crypto_generichash sodium_crypto_generichash_final sodium_crypto_shorthash
      sodium_crypto_pwhash sodium_crypto_pwhash_str sodium_crypto_pwhash_scryptsalsa208sha256
      sodium_crypto_pwhash_scryptsalsa208sha256_str sodium_crypto_kdf_derive_from_key sodium_crypto_sign_detached
      soundex metaphone base_convert bcadd bcsub bcmul bcdiv bcmod bcpow bcpowmod bcsqrt bcround bcfloor bcceil bcdivmod
      gmp_init gmp_import gmp_strval gmp_add gmp_sub gmp_mul gmp_div gmp_div_q gmp_div_r gmp_div_qr gmp_divexact gmp_mod
      gmp_pow gmp_powm gmp_sqrt gmp_sqrtrem gmp_root gmp_rootrem gmp_abs gmp_neg gmp_and gmp_or gmp_xor gmp_com gmp_gcd
      gmp_gcdext gmp_lcm gmp_invert gmp_fact gmp_binomial gmp_nextprime gmp_random_range
      inet_ntop mb_detect_encoding mb_preferred_mime_name mb_encoding_aliases password_get_info getservbyport
      finfo_buffer getimagesizefromstring timezone_name_from_abbr timezone_identifiers_list session_create_id
      class_implements class_parents class_uses get_class_methods get_extension_funcs get_html_translation_table
      date_parse date_parse_from_format locale_accept_from_http
      php_uname phpversion get_cfg_var ini_get_all posix_getpwnam posix_getgrnam`,
      CLEAN,
    ),
  },
  classes: {
    Locale: { methods: { acceptFromHttp: CLEAN } },
    Normalizer: { methods: { normalize: normalizes } },
    UConverter: {
      methods: { transcode: { evaluate: (call) => converted(call, call.arg(0), call.arg(2), call.arg(1)) } },
    },
  },
};
