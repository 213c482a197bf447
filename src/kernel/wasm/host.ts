// What the kernel asks of the TypeScript around it.

/** Throws if the value of a formula is out of range. */
export declare function check(formula: i32, value: f64): void;

/** Takes an observation of level 5. */
export declare function dump(row: i32, value: f64): void;

/** Draws a delay, shift included, from a law of the registry. */
export declare function sample(law: i32, stream: usize, turn: f64): f64;

export declare function send(
  worker: i32,
  time: f64,
  round: i32,
  batch: i32,
  sequence: i32,
  count: i32,
): void;

export declare function observe(traceKind: i32, index: i32, detail: i32): void;

/** Throws. */
export declare function exceed(limit: i32, index: i32): void;

/** The next number of a saved state. */
export declare function read(): f64;

export declare function write(value: f64): void;

/** The addresses of records, by their index in the tables. */
export declare function locateSlot(index: i32): usize;

export declare function locateJobClass(index: i32): usize;

export declare function locateBatch(index: i32): usize;
