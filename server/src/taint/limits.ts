/*
 * The bounds on what the engine keeps apart. Each says what takes the place of the detail that is lost, and which guess a
 * flow gets for that. `docs/assumptions.md` has the main ones for users, and the few that can hide a flow.
 */

/**
 * Steps in one analysis: for any function, and for each expression in it. Usual code takes ten for each. Past them it
 * starts again with coarse values, and then is listed as a problem.
 */
export const STEPS_PER_FUNCTION = 150_000;
export const STEPS_PER_SITE = 100;
/** Parts and taints of a value in such a coarse analysis. Past them: `MergedKeys`. */
export const MAX_COARSE_WEIGHT = 12;
/** Expressions in a dependency's function, such as the core of a PDF library. A larger one is `UnknownCode`, and is listed. */
export const MAX_DEPENDENCY_SITES = 2000;

/** Named keys of an array. Further ones count as unknown keys: `MergedKeys`. Those that hold taint get twice the room. */
export const MAX_KEYS = 256;
/** Levels of an array, and parts in it that hold taint. Past either, the lowest level goes: `MergedKeys`. */
export const MAX_DEPTH = 5;
export const MAX_SIZE = 1000;
/** Parts and taints of any value, where one that stands in two places counts twice. Past them: `MergedKeys`. */
export const MAX_WEIGHT = 50_000;
/** Closures and encoded texts within each other. The innermost keeps its taint, and is `UnknownCode` if it is called. */
export const MAX_NESTING = 3;
/** Keys and properties in the way to a part, and one more for a sure flow. A longer way stands for all below it: `MergedKeys`. */
export const MAX_PATH_LENGTH = 4;
/** The same for a flow whose confidence is low already. */
export const MAX_LOW_PATH_LENGTH = 1;
/** Properties in that way. An object that lies deeper is any of its class: `AnyObject`. */
export const MAX_PATH_FIELDS = 2;
/** Tainted parts at one port of a flow graph, and the arrays and objects among them. Further ones merge: `MergedKeys`. */
export const MAX_PATHS = 1000;
export const MAX_BRANCHES = 6;
/** The same in a function that has used up its facts. */
export const MAX_COARSE_PATHS = 16;

/**
 * Facts that the solver derives in one function: its own share, a reserve for all functions, and the most that one takes
 * from that. Past them it merges keys there: `MergedKeys`.
 */
export const FACTS_PER_FUNCTION = 50;
export const FACTS_PER_WIRE = 4;
/** In a dependency's function, only so many wires count for that. */
export const MAX_DEPENDENCY_WIRES = 100;
export const RESERVED_FACTS = 30_000;
export const MAX_RESERVED_FACTS = 4000;
/** Facts of low confidence that are followed while such findings are only counted. */
export const MAX_LOW_FACTS = 20_000;
/** Sending one fact along so many wires counts as deriving another. */
export const WIRES_PER_FACT = 16;

/** Constants that a value can be, and the length of one. Past either it is unknown, and a call of it is `UnknownCode`. */
export const MAX_CONSTANTS = 256;
export const MAX_STRING_LENGTH = 300;

/** Variables whose checks one flag, such as `$errors`, stands for. Further ones count as unchecked. */
export const MAX_FLAGGED = 256;

/** Classes in one piece of shared state. With more it is a container for anything, and says nothing of a class. */
export const MAX_SHARED_CLASSES = 4;
/** Callbacks in one piece of shared state. Past them a call of one is `UnknownCallback`. */
export const MAX_SHARED_CALLABLES = 256;
/** Methods of one name whose types count for a receiver of unknown class. More still get its arguments: `CommonName`. */
export const MAX_NAMESAKES = 3;

/** Functions that make an object of one class for their own use. With more, one such object is seldom another: `CommonClass`. */
export const MAX_MAKERS = 5;
/**
 * Properties of one class, counted once for each function that they are followed into, and again for each that they are
 * handed back to. Past them the object is any of its class: `AnyObject`.
 */
export const MAX_CARRIERS = 256;
/** Wires of a function that is analysed for a call's keys and switches even though the input is inside an object. */
export const MAX_ACCESSOR_WIRES = 40;
/** Objects that one value can be. With more, each is any of its class: `AnyObject`. */
export const MAX_OBJECTS = 8;
/** Objects that a function makes and hands out. Further ones are any of their class: `AnyObject`. */
export const MAX_RETURNED_OBJECTS = 4;
/** Parts and taints in all that callers are told of objects. With more, each object is any of its class: `AnyObject`. */
export const MAX_DESCRIBED_WEIGHT = 40;
/** Analyses of one function after which it no longer learns its callees' classes, and finds methods by name: `Namesake`. */
export const PATIENCE = 2;
/** Analyses of one function for what its callers know. Further callers get the general one: `UnknownCode`, `ComputedKey`. */
export const MAX_INSTANCES = 2000;
/** The same for the steps of all those analyses. */
export const MAX_INSTANCE_STEPS = 300_000;
/** Expressions in all the analyses that the solver asks for: a fixed number, and a share of the program's. Past them: `AnyCall`. */
export const REFINED_SITES = 50_000;
export const REFINED_SHARE = 0.4;
/** A function with so few expressions is still analysed for each call after that. */
export const MAX_ACCESSOR_SITES = 60;
/** A dependency's function with more, such as a parser, gets no such analysis at all. */
export const MAX_REFINED_DEPENDENCY_SITES = 400;
/** Keys of an argument whose elements may pick a branch. An array with more is data, and no list of options. */
export const MAX_OPTIONS = 64;

/** Calls of one function that each get an analysis for a key under which no input is stored. With more: `SharedKey`. */
export const MAX_KEYED_CALLS = 32;

/** Ways into one point of a function that are kept beside the best, if they rest on a guess. They only name other inputs. */
export const MAX_OTHER_WAYS = 16;

/* The bounds below choose between two ways to get the same flows. The cheaper one tells callers less of types. */

/** Taints of one value. More are wired to a node of the flow graph, which stands for them all. */
export const MAX_TAINTS = 12;
/** Inputs that one part of a result may be, and parts of a result, whose types and constants callers are told. */
export const MAX_MOVES = 4;
export const MAX_DESCRIBED_PARTS = 24;
/** Further keys of a carried array still arrive, but do not replace a caller's. */
export const MAX_CARRIED_KEYS = 64;
/** Files that leave an element under one such key for code that is not known. Past them: `CommonClass`. */
export const MAX_LEAVERS = 2;
/** Properties that callers are told a method may add taint or an object to. With more, that may be any. */
export const MAX_NAMED_WRITES = 4;
/** Steps of a function that its callers analyse for their known arguments. The solver does the others, where input passes. */
export const MAX_CHEAP_STEPS = 10_000;
/** Levels and number of the callees that one call analyses for its known arguments. The solver does the others. */
export const MAX_INSTANCE_DEPTH = 24;
export const MAX_NESTED_INSTANCES = 128;
/** Steps for those that no other call can use, since they are in a circle of calls or at one of these bounds. */
export const MAX_SINGLE_STEPS = 4000;
/** Expressions in a function that is analysed again for the calls that lead back to it. */
export const MAX_RECURSIVE_SITES = 100;
/** Methods that one call applies one by one. More are applied together, so that time grows with size. */
export const MAX_SEPARATE_TARGETS = 4;
