//! The ratios that the docs quote in their own words. Each is written as `<!--SECTION: NAME-->1.5×<!--/-->`.

use crate::Result;
use std::collections::BTreeMap;

const END: &str = "<!--/-->";

/// Replaces the ratios that are quoted from `section`, and leaves all else alone.
pub(crate) fn renew(page: &str, section: &str, ratios: &BTreeMap<String, f64>) -> Result<String> {
    let start = format!("<!--{section}: ");
    let mut pieces = page.split(&start);
    let mut quoted = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let (name, rest) = name_and_rest(piece).ok_or_else(|| format!("has a `{start}` with no `{END}`"))?;
        let ratio = ratios.get(name).ok_or_else(|| format!("quotes {name:?}, which was not measured"))?;
        quoted += &format!("{start}{name}-->{}×{END}{rest}", two_digits(*ratio));
    }
    Ok(quoted)
}

fn name_and_rest(piece: &str) -> Option<(&str, &str)> {
    let (name, quote) = piece.split_once("-->")?;
    let (_old, end) = quote.split_at(quote.find("<!--")?);
    Some((name, end.strip_prefix(END)?))
}

fn two_digits(ratio: f64) -> String {
    let decimals = usize::from(ratio < 9.95) + usize::from(ratio < 0.995);
    format!("{ratio:.decimals$}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_named_section_changes() {
        let page = "| <!--a: x-->1.0×<!--/--> and <!--ab: x-->2.0×<!--/-->; <!--a: x: y-->3.0×<!--/--> |";
        let ratios = BTreeMap::from([("x".into(), 17.6), ("x: y".into(), 0.964)]);
        assert_eq!(renew(page, "a", &ratios).unwrap(), page.replace("1.0", "18").replace("3.0", "0.96"));
    }

    #[test]
    fn a_bad_quote_is_an_error() {
        let ratios = BTreeMap::from([("x".into(), 1.0)]);
        assert!(renew("<!--a: y-->1.0×<!--/-->", "a", &ratios).is_err());
        assert!(renew("<!--a: x-->1.0× and <!--b: x-->2.0×<!--/-->", "a", &ratios).is_err());
    }
}
