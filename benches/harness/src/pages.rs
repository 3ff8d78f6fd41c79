//! The pages of the docs that hold figures. A section's output goes between `<!-- begin NAME -->` and
//! `<!-- end NAME -->`, on whichever page has those marks, and any page may [quote](crate::quotes) its ratios.

use crate::{Result, quotes};
use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

const PATHS: [&str; 4] =
    ["README.md", "docs/performance.md", "docs/performance-grammars.md", "docs/performance-globs.md"];

/// The text of each page, by its path in the checkout.
pub(crate) struct Pages(BTreeMap<&'static str, String>);

impl Pages {
    pub fn read(checkout: &Path) -> Result<Self> {
        let mut texts = BTreeMap::new();
        for path in PATHS {
            texts.insert(path, fs::read_to_string(checkout.join(path)).map_err(|error| format!("{path}: {error}"))?);
        }
        Ok(Self(texts))
    }

    pub fn write(&self, checkout: &Path) -> Result {
        for (path, text) in &self.0 {
            fs::write(checkout.join(path), text).map_err(|error| format!("{path}: {error}"))?;
        }
        Ok(())
    }

    /// Replaces what stands between the section's two marks, which must be on exactly one page.
    pub fn splice(&mut self, section: &str, content: &str) -> Result {
        let (begin, end) = (format!("<!-- begin {section} -->"), format!("<!-- end {section} -->"));
        let mut marked = self.0.iter_mut().filter(|(_, text)| text.contains(&begin));
        let (path, text) = marked.next().ok_or_else(|| format!("put `{begin}` and `{end}` on a page in docs/"))?;
        if let Some((other, _)) = marked.next() {
            return Err(format!("both {path} and {other} have `{begin}`").into());
        }
        let around = text.split_once(&begin).and_then(|(before, rest)| Some((before, rest.split_once(&end)?.1)));
        let (before, after) = around.ok_or_else(|| format!("{path} has `{begin}` with no `{end}`"))?;
        *text = format!("{before}{begin}\n\n{content}{end}{after}");
        Ok(())
    }

    /// Renews the section's ratios wherever they are quoted.
    pub fn requote(&mut self, section: &str, ratios: &BTreeMap<String, f64>) -> Result {
        for (path, text) in &mut self.0 {
            *text = quotes::renew(text, section, ratios).map_err(|error| format!("{path} {error}"))?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn marked(section: &str, content: &str) -> String {
        format!("Before.\n\n<!-- begin {section} -->\n\n{content}<!-- end {section} -->\n\nAfter.\n")
    }

    fn pages(one: &str, two: &str) -> Pages {
        Pages(BTreeMap::from([("one.md", one.into()), ("two.md", two.into())]))
    }

    #[test]
    fn a_section_goes_to_the_page_with_its_marks() {
        let mut pages = pages(&marked("ab", "old\n"), &(marked("a", "old\n") + &marked("b", "old\n")));
        pages.splice("a", "new\n").unwrap();
        assert_eq!(pages.0["one.md"], marked("ab", "old\n"));
        assert_eq!(pages.0["two.md"], marked("a", "new\n") + &marked("b", "old\n"));
    }

    #[test]
    fn a_section_needs_its_marks_on_exactly_one_page() {
        let error = |one: &str, two: &str| pages(one, two).splice("a", "new\n").unwrap_err().to_string();
        assert_eq!(error("", ""), "put `<!-- begin a -->` and `<!-- end a -->` on a page in docs/");
        assert_eq!(error(&marked("a", ""), &marked("a", "")), "both one.md and two.md have `<!-- begin a -->`");
        assert_eq!(
            error("<!-- begin a -->", "<!-- end a -->"),
            "one.md has `<!-- begin a -->` with no `<!-- end a -->`"
        );
    }

    #[test]
    fn a_ratio_is_renewed_on_every_page() {
        let mut pages = pages("It is <!--a: x-->1.0×<!--/-->.", "| <!--a: x-->9.0×<!--/--> |");
        pages.requote("a", &BTreeMap::from([("x".into(), 2.5)])).unwrap();
        assert_eq!(pages.0["one.md"], "It is <!--a: x-->2.5×<!--/-->.");
        assert_eq!(pages.0["two.md"], "| <!--a: x-->2.5×<!--/--> |");
    }

    #[test]
    fn a_bad_quote_names_its_page() {
        let error = pages("", "<!--a: x-->1.0×<!--/-->").requote("a", &BTreeMap::new()).unwrap_err();
        assert_eq!(error.to_string(), r#"two.md quotes "x", which was not measured"#);
    }

    /// A quote of a section that does not exist would never be renewed, and no run would say so.
    #[test]
    fn the_docs_quote_only_sections_that_have_marks() {
        let mut pages = Pages::read(&crate::workspace()).unwrap();
        let all_text: String = pages.0.values().cloned().collect();
        let comments = all_text.split("<!--").skip(1).filter_map(|rest| Some(rest.split_once("-->")?.0));
        for (section, _name) in comments.filter_map(|comment| comment.split_once(": ")) {
            pages.splice(section, "").unwrap();
        }
    }
}
