//! What rustc accepts, and rust-analyzer shows a macro in another way.

renamed::grammar! {
    #[skip(' ')]
    #[word(%w)]
    pub struct Query;

    pub limit: u32 <- ("limit"i / "top"i)? "all"i? number
    pub e <- #[left] e "and"i e / #[prefix] "not"i e / number -> 0
    #[token] number: u32 <- [0-9 '%']+ ->? str::parse
}

/// The limit in `text`.
pub fn limit(text: &str) -> Option<u32> {
    Query.limit().parse_opt(text)
}
