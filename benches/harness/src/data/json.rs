//! Seeded JSON documents of the kinds in the real corpus.

use super::{Document, pick, text::sentence};
use fastrand::Rng;

pub(super) fn documents() -> Vec<Document> {
    let escaped = |c: char| match c {
        c if c.is_ascii() => c.to_string(),
        c => c.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04X}")).collect(),
    };
    let documents = [
        ("coordinates", list(40_000, ",", |rng| format!("[{},{}]", rng.f64() * -140.0, rng.f64() * 80.0))),
        ("mesh", list(2_000, ",\n", mesh)),
        ("posts", posts(2_000)),
        ("posts-escaped", posts(2_000).chars().map(escaped).collect()),
    ];
    documents.into_iter().map(|(name, text)| Document { name: name.into(), text }).collect()
}

fn list(count: usize, separator: &str, item: fn(&mut Rng) -> String) -> String {
    let mut rng = Rng::with_seed(2);
    format!("[{}]", (0..count).map(|_| item(&mut rng)).collect::<Vec<_>>().join(separator))
}

fn mesh(rng: &mut Rng) -> String {
    let positions: Vec<_> = (0..24).map(|_| format!("{:.6}", rng.f64() * 2.0 - 1.0)).collect();
    let faces: Vec<_> = (0..24).map(|_| rng.u32(..5000).to_string()).collect();
    format!(r#"{{"positions": [{}], "faces": [{}]}}"#, positions.join(", "), faces.join(", "))
}

/// An array of `count` numbers such as `1.234567e-5`.
pub fn exponents(count: usize) -> String {
    list(count, ",", |rng| format!("{:.6e}", (rng.f64() - 0.5) * 10f64.powi(rng.i32(-12..12))))
}

/// An indented list of `count` objects, as a web service might send them.
pub fn posts(count: usize) -> String {
    list(count, ",\n", |rng| {
        let (id, likes, score) = (rng.u64(1 << 50..1 << 60), rng.u32(..2000), rng.f64() * 10.0);
        let (text, tail) = (sentence(rng), pick(rng, r#"  \n \"sic\" 今日は晴れ привет 😎"#));
        let (name, verified) = (pick(rng, "north harbour maple quartz"), rng.bool());
        format!(
            r#"{{
    "id": {id},
    "text": "{text} {tail}",
    "reply_to": null,
    "user": {{
        "name": "{name}",
        "url": "https://example.org/users/{name}",
        "verified": {verified}
    }},
    "tags": [],
    "counts": [{likes}, {score:.2}]
}}"#
        )
    })
}
