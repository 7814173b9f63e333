// How much of an array C uses and for how long, where no hidden length says.
import { casedPhrase } from "./phrase.js";
import { anyPart, anyWord, lastWord, wholeName } from "./term.js";

const { raw } = String;

/** Too loose to hide a parameter by, but enough to check one. */
export const LOOSE_LENGTH = wholeName("amount amt how_?many nb nr siz", "amount");
/** Behind the initial of a pointer's name, as in `kbuf, ksiz`. */
export const INITIAL_AND_LENGTH = wholeName("[a-z](_?(siz size sz len) l n)", "ksiz");
export const JUST_ROOM = wholeName("max cap room limit space", "room");
/** These are as long as their algorithm says, whatever stands beside them. */
export const OF_FIXED_SIZE = lastWord("k \\w*key pk sk iv nonce npub salt seed sig signature state ctx table", "nonce");
export const FRAMES = anyWord("(n nb num)?frames", "nframes");
export const CHANNELS = wholeName("((n nb num)_?)?channels channel_count", "num_channels");
export const ONE_CHANNEL = anyWord("mono channel chan ch plane planar", "read_channel");
export const VERIFIES = anyWord("verify check match matches", "tag_verify");
/** It writes one item for each that it reads. */
export const MAPS_ITEMS = anyPart("(crypt cipher)\\b \\b(transform filter process map apply)\\b", "stream_encrypt");
export const FORMER_VALUE = anyPart("^(old prev last orig actual)", "old_value");
export const BOUND_VALUE = lastWord("value val ptr data dest dst indicator", "value");
export const BINDS_ADDRESS = anyWord("bind link watch track monitor", "bind_column");
/** Each call may as well add a closure as replace one. */
export const MAY_ADD_CLOSURE = anyWord("use bind install attach route setup settle", "use_middleware");
/** The work goes on after the call has returned. */
export const IN_BACKGROUND = anyWord("async start begin submit queue enqueue schedule post", "read_async");
export const SENDS_OR_RECEIVES = anyWord("send recv receive write read", "stream_send");
/** An older API takes these as `char *`, though it only reads them. */
export const INPUT_TEXT = lastWord(
  "string str text name path filename file pattern expr expression query sql url uri title label",
  "pattern",
);
export const READS_TEXT = anyWord("set parse compile load open add", "set_title");

const AMOUNT = raw`(\d+|[A-Za-z]\w*_\w+|[a-z]+[A-Z]\w+)(?:\(\))?`;
const UNITS = raw`(?:bytes?|octets|char(?:acter)?s|elements|entries|items|values|samples)\b(?![- ](?:align|bound|if|for|when|per|each))`;
/** Its group is a number, or the name of a constant or a function. */
export const NEEDS_ROOM_FOR = casedPhrase(
  [
    raw`(?:[Aa]t least|minimum of|(?:room|space) for|[Mm]ust (?:be|hold|have)|needs|to hold) ${AMOUNT} ${UNITS}`,
    "It must hold at least 16 bytes.",
  ],
  [raw`(?<!(?:most|max\w*|up to) (?:an? )?)\b(\d+)[- ]byte (?:output )?(?:buffer|array)`, "A 32-byte buffer."],
);
export const OF_BYTES = casedPhrase([raw`\b(?:byte|octet)`, "It needs 16 bytes."]);

/** The function writes its output before it returns. */
export const PRODUCES_DATA = anyPart(
  raw`\b(read peek fetch receive recv render draw format s?n?print[fs]? (en de)(code crypt) (de un)?compress (un)?pack digest hash
  h?mac sum checksum sign final finish copy fill generate gen rand random convert serialize dump export extract compute calc
  calculate derive identity process (un)?escape retrieve)\d*\b cpy\b \bto_\w`,
  "oid_to_hex",
);
/** The function says where later output is to go. */
export const NAMES_A_TARGET = anyPart(
  raw`\b(to into in target sink output dest destination surface area buf buffer mem memory)$ \b(later deferred lazy next)\b`,
  "render_target",
);
