//! The module's boundary: lists of bytes in, and lists of bytes out. web/src/worker.ts is the other side.

use std::cell::RefCell;
use std::panic;
use std::sync::Once;

#[link(wasm_import_module = "page")]
unsafe extern "C" {
    /// Copies one part of the answer.
    safe fn send(address: *const u8, length: usize);
    /// Copies the reason why there is no answer.
    safe fn fail(address: *const u8, length: usize);
}

thread_local! {
    static PARTS: RefCell<Vec<Vec<u8>>> = const { RefCell::new(Vec::new()) };
}

/// Where to write the next part of a call.
#[unsafe(no_mangle)]
extern "C" fn make_room(length: usize) -> *mut u8 {
    PARTS.with_borrow_mut(|parts| parts.push_mut(vec![0; length]).as_mut_ptr())
}

/// A panic cannot be caught here. It ends the call, and the page starts a new worker.
#[unsafe(no_mangle)]
extern "C" fn run() {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        panic::set_hook(Box::new(|panic| {
            let message = panic.payload_as_str().unwrap_or("no message");
            refuse(&format!("rfaudit panicked, which is a bug: {message}"));
        }));
    });
    match super::answer(PARTS.take()) {
        Ok(parts) => parts.iter().for_each(|part| send(part.as_ptr(), part.len())),
        Err(error) => refuse(&error.to_string()),
    }
}

fn refuse(reason: &str) {
    fail(reason.as_ptr(), reason.len());
}
