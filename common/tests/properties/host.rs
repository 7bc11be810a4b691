//! What the tests tell `scripts/run-wasm.js`, since WebAssembly has no standard streams.
#![allow(unsafe_code)]

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    safe fn count_case();
    safe fn print(text: *const u8, length: usize);
}

/// Shows that a case runs, and has the message printed if it fails.
pub fn begin_case() {
    count_case();
    std::panic::set_hook(Box::new(|failure| {
        let text = failure.to_string();
        print(text.as_ptr(), text.len());
    }));
}
