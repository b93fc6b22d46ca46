//! What the worker's script calls, and what is called of it.

use crate::Engine;
use serde_json::{Value, json};
use std::cell::RefCell;
use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = postMessage)]
    fn post_message(message: &str);
}

fn post(message: &Value) {
    post_message(&message.to_string());
}

thread_local! {
    static ENGINE: RefCell<Engine> = RefCell::new(Engine::new(post));
}

/// Posts the reply to a request. After a panic the instance must not be used again.
#[wasm_bindgen]
#[cfg_attr(not(target_family = "wasm"), allow(dead_code))]
pub fn answer(request: &str) {
    std::panic::set_hook(Box::new(|panic| {
        post(&json!({"crash": format!("internal error: {panic}")}))
    }));
    post(&ENGINE.with_borrow_mut(|engine| engine.answer(request)));
}
