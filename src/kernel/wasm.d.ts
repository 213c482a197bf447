/** wasm/ as the build compiles it, in base 64. */
declare module "virtual:kernel-wasm" {
  const binary: string;
  export default binary;
}
