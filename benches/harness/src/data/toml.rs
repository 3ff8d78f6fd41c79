//! Seeded TOML documents.

use super::{Document, pick, text::sentence};
use fastrand::Rng;

const NAMES: &str = "harbour maple quartz north-star tin_can relay ledger";

/// Settings with every kind of key and value, and a lock file, which is mostly strings.
pub fn toml_documents() -> Vec<Document> {
    let document = |name: &str, table: fn(&mut Rng, usize) -> String| {
        let mut rng = Rng::with_seed(8);
        Document { name: name.into(), text: (0..500).map(|number| table(&mut rng, number)).collect() }
    };
    vec![document("Settings", service), document("A lock file", package)]
}

fn service(rng: &mut Rng, number: usize) -> String {
    let (name, comment, summary, notes) = (pick(rng, NAMES), sentence(rng), sentence(rng), sentence(rng));
    let (port, bytes, mode, weight) = (rng.u16(1024..), rng.u16(1..), rng.u16(..0o1000), rng.f64() * 10.0);
    let (month, day, hour, is_enabled) = (rng.u8(1..13), rng.u8(1..29), rng.u8(..24), rng.bool());
    let retries: Vec<_> = (0..rng.u8(..8)).map(|_| rng.i16(-1..900).to_string()).collect();
    let retries = retries.join(", ");
    format!(
        r#"# {comment}
[services.{name}-{number}]
summary = "{summary}"
enabled = {is_enabled}
port = {port}  # may be overridden
weight = {weight:.3}
retries = [{retries}]
limits.memory = {bytes}_000
limits.tolerance = {weight:.1}e-4
owner = {{ name = "{name}", "on call" = true, since = 2021-{month:02}-{day:02} }}
deployed = 2024-{month:02}-{day:02}T{hour:02}:30:00Z
notes = """
{notes} \
    \"{name}\"\tcaf\u00e9"""

[[services.{name}-{number}.mounts]]
path = 'C:\data\{name}'
mode = 0o{mode:o}
backup = {hour:02}:15:00

"#
    )
}

fn package(rng: &mut Rng, number: usize) -> String {
    let (name, minor, patch) = (pick(rng, NAMES), rng.u8(..30), rng.u8(..));
    let checksum = format!("{:032x}{:032x}", rng.u128(..), rng.u128(..));
    let needs: String = (0..rng.u8(..8)).map(|_| format!(" \"{}-{}\",\n", pick(rng, NAMES), rng.u8(..))).collect();
    format!(
        r#"[[package]]
name = "{name}-{number}"
version = "1.{minor}.{patch}"
source = "registry+https://example.org/index"
checksum = "{checksum}"
dependencies = [
{needs}]

"#
    )
}
