//! What the compiler says about wrong macro calls. `TRYBUILD=overwrite cargo test --test ui` writes the answers anew.
#![cfg(feature = "glob")]

#[test]
fn mistakes_are_explained() {
    trybuild::TestCases::new().compile_fail("tests/ui/*/*.rs");
}
