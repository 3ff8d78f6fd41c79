//! Puts a section's output into the performance page, leaving the prose around it alone.

/// Replaces what stands between the section's two marks. A section without marks is added at the end.
pub(crate) fn splice(page: &str, section: &str, content: &str) -> String {
    let (begin, end) = (format!("<!-- begin {section} -->"), format!("<!-- end {section} -->"));
    let around = page.split_once(&begin).and_then(|(before, rest)| Some((before.to_owned(), rest.split_once(&end)?.1)));
    let (before, after) = around.unwrap_or_else(|| (format!("{page}\n"), "\n"));
    format!("{before}{begin}\n\n{content}{end}{after}")
}

#[cfg(test)]
mod tests {
    use super::splice;

    #[test]
    fn only_the_named_section_changes() {
        let page = splice(&splice("Prose.\n", "a", "old\n"), "ab", "other\n");
        assert_eq!(splice(&page, "a", "new\n"), page.replace("old", "new"));
    }
}
