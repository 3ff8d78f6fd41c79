//! Grammars that are read at run time, a module for each topic.
#![cfg(feature = "dynamic")]

mod reduced;
