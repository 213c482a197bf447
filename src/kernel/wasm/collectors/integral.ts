import { Formula } from "../formula";
import { read, write } from "../host";
import { make } from "../memory";
import { state } from "../state";

/** Follows a marking-dependent value. What it is in a marking that lasts no time has no effect. */
@unmanaged
export class Integral {
  formula: Formula;
  /** Its value now, and before anything happened at the time `since`. */
  value: f64;
  before: f64;
  since: f64;
  area: f64;
  firings: f64;
  /** When it first was other than 0 in a marking that lasted. */
  firstHeld: f64;
  /** Whether it has been other than 0, for however short a time. It is not saved. */
  hasHeld: i32;
  /** The modes of the race whose firings it counts. */
  firstMode: i32;
  modeCount: i32;

  @inline change(): void {
    this.catchUp();
    this.hasHeld |= <i32>(this.value !== 0);
    this.value = this.formula.unchecked();
  }

  countFiring(): void {
    this.catchUp();
    if (abs(this.before) > 0) this.firings++;
  }

  @inline private catchUp(): void {
    const now = state.time;
    if (now === this.since) return;
    if (this.firstHeld === Infinity) if (abs(this.value) > 0) this.firstHeld = this.since;
    this.area += this.value * (now - this.since);
    this.before = this.value;
    this.since = now;
  }
}

export function newIntegral(formula: Formula, firstMode: i32, modeCount: i32): Integral {
  const integral = make<Integral>();
  integral.formula = formula;
  integral.value = integral.before = formula.evaluate();
  integral.firstHeld = Infinity;
  integral.firstMode = firstMode;
  integral.modeCount = modeCount;
  return integral;
}

export function saveIntegral(integral: Integral): void {
  write(integral.value);
  write(integral.before);
  write(integral.since);
  write(integral.area);
  write(integral.firings);
  write(integral.firstHeld);
}

export function loadIntegral(integral: Integral): void {
  integral.value = read();
  integral.before = read();
  integral.since = read();
  integral.area = read();
  integral.firings = read();
  integral.firstHeld = read();
}

export function hasHeld(integral: Integral): bool {
  return integral.hasHeld !== 0;
}
