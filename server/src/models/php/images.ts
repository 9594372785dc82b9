/* Images. What is written in one, such as its EXIF fields, is the text of whoever made it. */
import {
  CLEAN,
  each,
  Guess,
  isFreshInput,
  Kind,
  modify,
  ofType,
  sink,
  someTaint,
  Type,
  withGuess,
  withPart,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { contentsOf, opens, textOfFile, touches } from './files';
import { keeps, own } from './objects';

/** PHP works these out by itself. */
const COMPUTED = ['FileName', 'FileSize', 'FileDateTime', 'FileType', 'MimeType', 'SectionsFound', 'FILE'];

function exif(call: Call): Value {
  const fields = modify(call.text(contentsOf(call)), { type: Type.Array | Type.Bool });
  return COMPUTED.reduce((all, name) => withPart(all, name, ofType(Type.Any)), fields);
}

const TESTS_LOCAL_FILE = /^(?:file_exists|is_file|is_readable|realpath)$/;

/** It gives away little of a file, but fetches an address. Its second argument gets the image's markers. */
const measures: CallModel = {
  ...CLEAN,
  evaluate(call) {
    const file = call.arg(0);
    // A name that has come a longer way has mostly been found to be that of a local file.
    const isAsSent =
      someTaint(file, isFreshInput) && !call.writtenBefore().callees.some((name) => TESTS_LOCAL_FILE.test(name));
    call.check(0, Kind.Request, withGuess(file, isAsSent ? Guess.NarrowUse : Guess.WeakCheck));
    if (call.args.length > 1) call.assign(1, call.text(textOfFile(call)));
    return undefined;
  },
};

const imagick = {
  ...each('__construct readImage readImages pingImage', keeps(contentsOf)),
  ...each(
    'readImageBlob readImageFile pingImageBlob',
    keeps((call) => call.arg(0)),
  ),
  ...each('writeImage writeImages', { ...touches, returns: 'bool' }),
  ...each<CallModel>('getImageProperty getImageProperties getImageProfile getImageProfiles identifyImage', {
    evaluate: (call) => modify(call.text(own(call)), { type: Type.Any }),
  }),
  ...each('__toString getImageBlob getImagesBlob getImageFormat getImageMimeType getImageGeometry', CLEAN),
};

export const images: Model = {
  functions: {
    ...each(
      `imagecreatefrompng imagecreatefromjpeg imagecreatefromgif imagecreatefromwebp imagecreatefromavif imagecreatefrombmp
       imagecreatefromwbmp imagecreatefromgd imagecreatefromgd2 imagecreatefromgd2part imagecreatefromtga imagecreatefromxbm
       imagecreatefromxpm`,
      { ...CLEAN, evaluate: (call) => void contentsOf(call) } satisfies CallModel,
    ),
    ...each(
      'imagepng imagejpeg imagegif imagewebp imageavif imagebmp imagewbmp imagexbm imagegd imagegd2',
      sink(Kind.FileAccess, '1'),
    ),
    ...each('exif_read_data read_exif_data', { evaluate: exif }),
    exif_thumbnail: opens,
    iptcembed: sink(Kind.FileAccess, '1'),
    getimagesize: measures,
    ...each('getimagesizefromstring imagecreatefromstring', CLEAN),
  },
  classes: each('Imagick Gmagick', { methods: imagick }),
  methodNamed: (className, name) => (/^[gi]magick$/.test(className) && name.includes('image') ? CLEAN : undefined),
};
