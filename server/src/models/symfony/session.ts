/* HttpFoundation's session and its flash messages. */
import { CLEAN, each, gives, listOf, type CallModel, type Classes } from '../../plugin';
import { READS_SESSION, WRITES_SESSION } from '../php/session';
import { inNamespace } from '../psr/tables';

const NAMESPACE = 'Symfony\\Component\\HttpFoundation\\Session\\';
export const SESSION = `${NAMESPACE}SessionInterface`;
const FLASH_BAG = `${NAMESPACE}Flash\\FlashBagInterface`;

/** A constant that holds every message. */
const FLASHES = 'flash messages of Symfony';
export const ADDS_FLASH: CallModel = { ...CLEAN, evaluate: (call) => void call.define(FLASHES, call.arg(1)) };
export const READS_FLASHES: CallModel = { evaluate: (call) => listOf(call.constant(FLASHES)) };

export const session: Classes = {
  [SESSION]: {
    methods: { ...each('get all remove', READS_SESSION), set: WRITES_SESSION, getFlashBag: gives(FLASH_BAG) },
  },
  ...each(inNamespace(NAMESPACE, 'Session FlashBagAwareSessionInterface'), { parents: [SESSION] }),
  [FLASH_BAG]: { methods: { ...each('add set', ADDS_FLASH), ...each('get peek all peekAll', READS_FLASHES) } },
};
