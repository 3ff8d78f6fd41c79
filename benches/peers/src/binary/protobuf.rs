//! prost, with three schemas and seeded messages of each.

#![allow(missing_docs, reason = "the fields are those of the schemas")]

use fastrand::Rng;
use harness::Race;
use std::iter::repeat_with;

pub use prost::Message;

/// A tree with numbers at each level.
#[derive(Clone, PartialEq, Message)]
pub struct Node {
    #[prost(uint64, repeated, packed = "false", tag = "1")]
    pub numbers: Vec<u64>,
    #[prost(message, repeated, tag = "2")]
    pub children: Vec<Node>,
}

/// A span of a trace.
#[derive(Clone, PartialEq, Message)]
pub struct Span {
    #[prost(uint64, tag = "1")]
    pub id: u64,
    #[prost(string, tag = "2")]
    pub name: String,
    #[prost(fixed64, tag = "3")]
    pub start: u64,
    #[prost(message, repeated, tag = "4")]
    pub children: Vec<Span>,
}

/// A long list of small messages.
#[derive(Clone, PartialEq, Message)]
pub struct Series {
    #[prost(message, repeated, tag = "1")]
    pub samples: Vec<Sample>,
}

#[derive(Clone, Copy, PartialEq, Message)]
pub struct Sample {
    #[prost(uint64, tag = "1")]
    pub time: u64,
    #[prost(double, tag = "2")]
    pub value: f64,
}

/// A number of one to five bytes as a varint.
fn number(rng: &mut Rng) -> u64 {
    let bits = [6, 6, 13, 20, 30][rng.usize(..5)];
    rng.u64(..1 << bits)
}

/// From one to four of what `make` makes, or none where no `depth` is left.
fn children<T>(rng: &mut Rng, depth: usize, make: fn(&mut Rng, usize) -> T) -> Vec<T> {
    let count = if depth == 0 { 0 } else { rng.usize(1..5) };
    repeat_with(|| make(rng, depth - 1)).take(count).collect()
}

fn node(rng: &mut Rng, depth: usize) -> Node {
    let count = rng.usize(..6);
    Node { numbers: repeat_with(|| number(rng)).take(count).collect(), children: children(rng, depth, node) }
}

fn span(rng: &mut Rng, depth: usize) -> Span {
    let name = "GET /accounts/settings"[..rng.usize(5..22)].into();
    Span { id: rng.u64(..), name, start: rng.u64(..), children: children(rng, depth, span) }
}

/// An encoded [`Node`].
pub fn tree() -> Vec<u8> {
    node(&mut Rng::with_seed(1), 10).encode_to_vec()
}

/// An encoded [`Span`].
pub fn trace() -> Vec<u8> {
    span(&mut Rng::with_seed(1), 10).encode_to_vec()
}

/// An encoded [`Series`].
pub fn series() -> Vec<u8> {
    let rng = &mut Rng::with_seed(1);
    let samples = repeat_with(|| Sample { time: number(rng), value: rng.f64() });
    Series { samples: samples.take(20_000).collect() }.encode_to_vec()
}

/// Enters the code that prost derives for `M`.
pub fn enter<'a, M: Message + Default + PartialEq + std::fmt::Debug>(race: &mut Race<'a, M>, bytes: &'a [u8]) {
    race.enter("prost", move || M::decode(bytes).expect("a valid message"), |message| message);
}
