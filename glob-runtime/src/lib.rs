//! Glob syntax, plans and matchers.
#![no_std]
