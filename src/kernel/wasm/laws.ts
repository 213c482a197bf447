// The laws that the kernel draws from itself. The others are sampled by the registry, from these variates.

import { LawForm, Variate } from "../codes";
import { Formula } from "./formula";
import { sample } from "./host";
import { make } from "./memory";
import { Stream } from "./random";

/** Marsaglia and Tsang's method, for rate 1. */
function standardGamma(stream: Stream, shape: f64): f64 {
  if (shape < 1) return standardGamma(stream, shape + 1) * Math.exp(-stream.exponential() / shape);
  const d = shape - 1.0 / 3;
  const c = 1 / Math.sqrt(9 * d);
  while (true) {
    const x = stream.normal();
    const root = 1 + c * x;
    const v = root * root * root;
    if (v <= 0) continue;
    const u = stream.uniform();
    // Their squeeze spares nearly all draws the logarithms.
    if (u < 1 - 0.0331 * x * x * x * x) return d * v;
    if (Math.log(u) < (x * x) / 2 + d - d * v + d * Math.log(v)) return d * v;
  }
}

function triangular(u: f64, least: f64, peak: f64, most: f64): f64 {
  const width = most - least;
  const rise = peak - least;
  return u * width < rise
    ? least + Math.sqrt(u * width * rise)
    : max(least, most - Math.sqrt((1 - u) * width * (width - rise)));
}

/** The arguments come in the order of the law's fields. */
export function variate(kind: Variate, stream: Stream, a: f64, b: f64, c: f64): f64 {
  switch (kind) {
    case Variate.exponential:
      return stream.exponential() / a;
    case Variate.uniform:
      return a + (b - a) * stream.uniform();
    case Variate.triangular:
      return triangular(stream.uniform(), a, b, c);
    case Variate.gamma:
      return standardGamma(stream, a) / b;
    case Variate.normal:
      return max(0.0, a + b * stream.normal());
    case Variate.logNormal:
      return Math.exp(a + b * stream.normal());
    case Variate.weibull:
      return a * Math.exp(Math.log(stream.exponential()) / b);
    case Variate.pareto:
      return a * Math.exp(stream.exponential() / b);
    default:
      return a;
  }
}

@unmanaged
export class Law {
  index: i32;
  form: LawForm;
  /** The whole of a fixed delay. */
  shift: f64;
  mean: f64;
  /** How many delays the registry has given for it. A law that goes in turn has a record per user. */
  turns: f64;
  variate: Variate;
  shiftNow: Formula;
  a: Formula;
  b: Formula;
  c: Formula;

  @inline draw(stream: Stream): f64 {
    if (this.form === LawForm.exponential) return this.shift + this.mean * stream.exponential();
    return this.form === LawForm.fixed ? this.shift : this.drawOther(stream);
  }

  private drawOther(stream: Stream): f64 {
    if (this.form === LawForm.registry)
      return sample(this.index, changetype<usize>(stream), this.turns++);
    const shift = this.shiftNow.evaluate();
    return (
      shift + variate(this.variate, stream, this.a.evaluate(), this.b.evaluate(), this.c.evaluate())
    );
  }
}

export function newLaw(index: i32, form: LawForm, shift: f64, mean: f64): Law {
  const law = make<Law>();
  law.index = index;
  law.form = form;
  law.shift = shift;
  law.mean = mean;
  return law;
}

export function setVariate(
  law: Law,
  kind: Variate,
  shift: Formula,
  a: Formula,
  b: Formula,
  c: Formula,
): void {
  law.variate = kind;
  law.shiftNow = shift;
  law.a = a;
  law.b = b;
  law.c = c;
}
