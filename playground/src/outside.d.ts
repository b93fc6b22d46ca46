// What the build supplies.

/** Written by wasm-bindgen, for `crates/lf-playground/src/browser.rs`. */
declare module "bindings" {
  export function initSync(options: { module: BufferSource }): void;
  export function answer(request: string): void;
}

/** The script of the reports, which folds their trees and copies their figures. */
declare module "*/page.js" {}

/** The script of the worker, and the module, compressed and in base 64. */
declare const lframeEngine: { worker: string; module: string };

/** The logic file that the tutorial starts with. */
declare const TUTORIAL: string;
