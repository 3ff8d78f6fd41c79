//! Seeded inputs that are each parsed alone. Each function gives `count` of them.

use super::{pick, text::WORDS};
use fastrand::Rng;
use std::net::{Ipv4Addr, Ipv6Addr};

fn generate(count: usize, input: fn(&mut Rng) -> String) -> Vec<String> {
    let mut rng = Rng::with_seed(7);
    (0..count).map(|_| input(&mut rng)).collect()
}

fn random_text(rng: &mut Rng, length: usize) -> String {
    (0..length).map(|_| rng.alphanumeric()).collect()
}

/// The heads of HTTP/1.1 requests, from browsers and from programs.
pub fn http_heads(count: usize) -> Vec<String> {
    const FROM_BROWSERS: [&str; 6] = [
        "User-Agent: Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/605.1.15 Version/17.5 Safari/605.1.15",
        "Accept: image/avif,image/webp,image/png,image/svg+xml,image/*;q=0.8",
        "Accept-Language: pt-BR,pt;q=0.9,en;q=0.7",
        "Accept-Encoding: gzip, br, zstd",
        "Sec-Fetch-Mode: no-cors",
        "Cache-Control: max-age=0",
    ];
    generate(count, |rng| {
        let (method, folder, page) = (pick(rng, "GET GET GET POST PUT"), pick(rng, "api/v2 static shop"), rng.u16(..));
        let mut lines = vec![
            format!("{method} /{folder}/{}?page={page} HTTP/1.1", random_text(rng, 12)),
            format!("Host: {}.example.com", pick(rng, "www api static")),
        ];
        if rng.u8(..4) == 0 {
            lines.push(format!("Authorization: Bearer {}", random_text(rng, 40)));
            lines.push(format!("Content-Length: {}", rng.u16(..)));
        } else {
            lines.extend(FROM_BROWSERS.into_iter().filter(|_| rng.u8(..6) > 0).map(String::from));
            let length = rng.usize(16..120);
            lines.push(format!("Cookie: theme=dark; visit={}", random_text(rng, length)));
        }
        lines.join("\r\n") + "\r\n\r\n"
    })
}

/// Semantic versions, a quarter of them with a pre-release or a build.
pub fn versions(count: usize) -> Vec<String> {
    generate(count, |rng| {
        let tail = match rng.u8(..12) {
            0..2 => format!("-{}.{}", pick(rng, "alpha beta rc pre"), rng.u8(..12)),
            2 => format!("{}+{}", pick(rng, " -nightly"), random_text(rng, 7)),
            _ => String::new(),
        };
        format!("{}.{}.{}{tail}", pick(rng, "0 0 0 1 1 2 5 18"), rng.u8(..30), rng.u8(..120))
    })
}

/// IPv4 addresses.
pub fn ipv4_addresses(count: usize) -> Vec<String> {
    generate(count, |rng| Ipv4Addr::from_bits(rng.u32(..)).to_string())
}

/// What else stands where an IPv4 address may: names of hosts, and addresses that are wrong in one way.
pub fn other_hosts(count: usize) -> Vec<String> {
    generate(count, |rng| {
        let start = format!("{}.{}.{}", rng.u8(..), rng.u8(..), rng.u8(..));
        match rng.u8(..6) {
            0 => format!("{}.example.org", pick(rng, WORDS)),
            1 => pick(rng, "localhost db-1 ::1 gateway").into(),
            2 => format!("{start}.{}", rng.u16(256..1000)),
            3 => format!("{start}.{}:8080", rng.u8(..)),
            4 => format!("{start}.0{}", rng.u8(..100)),
            _ => start,
        }
    })
}

/// IPv6 addresses: whole, with `::` for some zeros, or ending in an IPv4 address.
pub fn ipv6_addresses(count: usize) -> Vec<String> {
    generate(count, |rng| {
        let mut groups = [0x2001, 0xdb8, rng.u16(..), rng.u16(..256), rng.u16(..), rng.u16(..), rng.u16(..), 1];
        match rng.u8(..10) {
            0 => return Ipv4Addr::from_bits(rng.u32(..)).to_ipv6_mapped().to_string(),
            1..6 => groups[rng.usize(2..6)..7].fill(0),
            _ => {}
        }
        Ipv6Addr::from(groups).to_string()
    })
}

/// Addresses of web pages, most with a query.
pub fn uris(count: usize) -> Vec<String> {
    const FOLDERS: &str = "docs v2 en-GB reference index.html 2024 release_notes a images photo%20album users settings";
    generate(count, |rng| {
        let path: String = (0..rng.u8(1..7)).map(|_| format!("/{}", pick(rng, FOLDERS))).collect();
        let (host, query) = (pick(rng, "www api static"), format!("?id={}&from=a%2Fb", random_text(rng, 8)));
        format!("https://{host}.example.com{path}{}", if rng.u8(..4) == 0 { "" } else { &query })
    })
}

/// Measurements with two to six places, and a line break after each.
pub fn floats(count: usize) -> Vec<String> {
    generate(count, |rng| format!("{:.*}\n", rng.usize(2..=6), 2000.0 * (rng.f64() - 0.5)))
}
