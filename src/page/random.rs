//! Random numbers from the browser. lopdf draws some whenever it opens an encrypted PDF.

#[link(wasm_import_module = "page")]
unsafe extern "C" {
    fn randomise(address: *mut u8, length: usize);
}

/// The `custom` backend of getrandom, which web/build selects.
#[unsafe(no_mangle)]
unsafe extern "Rust" fn __getrandom_v03_custom(address: *mut u8, length: usize) -> Result<(), getrandom::Error> {
    // SAFETY: getrandom lends these bytes to be written, and the page writes no others.
    unsafe { randomise(address, length) };
    Ok(())
}
