// Assembles small WebAssembly modules that work on a core's memory. They are made from numbers alone.

import * as wasm from "@wasmgroundup/emit";

export type Code = wasm.BytecodeFragment;

export const { i32: I32, f64: F64 } = wasm.valtype;

/** The instructions that are used, by their names in the specification. */
export const OP = {
  end: 0x0b,
  select: 0x1b,
  i32Eqz: 0x45,
  f64Eq: 0x61,
  f64Ne: 0x62,
  f64Lt: 0x63,
  f64Gt: 0x64,
  f64Le: 0x65,
  f64Ge: 0x66,
  i32And: 0x71,
  i32Or: 0x72,
  f64Abs: 0x99,
  f64Ceil: 0x9b,
  f64Floor: 0x9c,
  f64Trunc: 0x9d,
  f64Sqrt: 0x9f,
  f64Add: 0xa0,
  f64Sub: 0xa1,
  f64Mul: 0xa2,
  f64Div: 0xa3,
  f64Min: 0xa4,
  f64Max: 0xa5,
  f64ConvertI32S: 0xb7,
} as const;

const withIndex =
  (opcode: number) =>
  (index: number): Code => [opcode, wasm.u32(index)];
const atOffset =
  (opcode: number) =>
  (offset: number): Code => [opcode, wasm.memarg(0, offset)];

export const [call, get, set, tee] = [0x10, 0x20, 0x21, 0x22].map(withIndex);
export const [loadI32, loadF64] = [0x28, 0x2b].map(atOffset);

export function constantF64(value: number): Code {
  return [0x44, wasm.f64(value)];
}

export interface Signature {
  readonly parameters: readonly wasm.valtype[];
  readonly results: readonly wasm.valtype[];
}

export interface ModuleParts {
  /** They are numbered from 0, and given to `instantiateWith` in that order. */
  readonly imports: readonly Signature[];
  readonly signature: Signature;
  readonly locals: readonly wasm.valtype[];
  readonly bodies: readonly Code[];
}

export function assemble({ imports, signature, locals, bodies }: ModuleParts): WebAssembly.Module {
  const types = [signature, ...imports].map(({ parameters, results }) =>
    wasm.functype([...parameters], [...results]),
  );
  const declared = locals.map((type) => wasm.locals(1, type));
  const sections = [
    wasm.typesec(types),
    wasm.importsec([
      wasm.import_("core", "memory", wasm.importdesc.mem(wasm.memtype(wasm.limits.min(0)))),
      ...imports.map((_, at) =>
        wasm.import_("functions", String(at), wasm.importdesc.func(wasm.typeidx(at + 1))),
      ),
    ]),
    wasm.funcsec(bodies.map(() => wasm.typeidx(0))),
    wasm.exportsec(
      bodies.map((_, at) => wasm.export_(String(at), wasm.exportdesc.func(imports.length + at))),
    ),
    wasm.codesec(bodies.map((body) => wasm.code(wasm.func(declared, [body, OP.end])))),
  ];
  const bytes = (wasm.module(sections) as unknown[]).flat(Infinity) as number[];
  return new WebAssembly.Module(Uint8Array.from(bytes));
}

/** Puts the module's functions at the end of a core's table, in their order. */
export function instantiateWith(
  { memory, table }: { readonly memory: WebAssembly.Memory; readonly table: WebAssembly.Table },
  module: WebAssembly.Module,
  imports: readonly ((...args: number[]) => unknown)[],
): void {
  const { exports } = new WebAssembly.Instance(module, {
    core: { memory },
    functions: { ...imports } as unknown as WebAssembly.ModuleImports,
  });
  const functions = Object.values(exports);
  const first = table.grow(functions.length);
  for (const [at, each] of functions.entries()) table.set(first + at, each);
}
