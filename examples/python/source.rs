//! From a file's bytes to its text, by the encoding that it declares.

use encoding_rs::Encoding;
use std::borrow::Cow;

pegsmith::grammar! {
    #[input([u8])]
    struct Declaration;

    pub encoding: &'i [u8] <- comment / blanks ('#' [^ '\r' '\n']*)? ('\n' / '\r' '\n'?) comment
    comment <- blanks '#' (!key [^ '\r' '\n'])* key { [%w '_' '.' '-']+ }
    key <- "coding" [':' '='] [' ' '\t']* &[%w '_' '.' '-']
    blanks <- [' ' '\t' '\x0c']*
}

pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, String> {
    if bytes.starts_with(b"\xff\xfe") || bytes.starts_with(b"\xfe\xff") {
        return Err(at(b"", "this is UTF-16, which Python does not read; save it as UTF-8"));
    }
    let (has_mark, bytes) = bytes.strip_prefix(b"\xef\xbb\xbf").map_or((false, bytes), |rest| (true, rest));
    let declared = Declaration.encoding().prefix(bytes).map_or(&b"utf-8"[..], |(name, _)| name);
    let name = String::from_utf8_lossy(declared).to_lowercase().replace('_', "-");
    let is_named =
        |family: &str| name.strip_prefix(family).is_some_and(|rest| rest.is_empty() || rest.starts_with('-'));
    let text = if is_named("utf-8") || (name == "utf8" && !has_mark) {
        let message = "this is not UTF-8, and no other encoding is declared";
        Cow::Borrowed(str::from_utf8(bytes).map_err(|error| at(&bytes[..error.valid_up_to()], message))?)
    } else if has_mark {
        return Err(at(b"", &format!("this begins with the byte-order mark of UTF-8, but declares {name}")));
    } else if ["latin-1", "latin1", "iso-8859-1", "iso-latin-1"].into_iter().any(is_named) {
        // To encoding_rs, as to the web, these names mean Windows-1252.
        encoding_rs::mem::decode_latin1(bytes)
    } else {
        decode_as(&name, bytes).map_err(|message| at(b"", &message))?
    };
    match text.find('\0') {
        Some(offset) => Err(at(&text.as_bytes()[..offset], "a source cannot hold a null byte")),
        None => Ok(text),
    }
}

fn decode_as<'a>(name: &str, bytes: &'a [u8]) -> Result<Cow<'a, str>, String> {
    let encoding = Encoding::for_label(name.as_bytes()).filter(|encoding| encoding.is_ascii_compatible());
    let encoding = encoding.ok_or_else(|| format!("the encoding {name} is not known here"))?;
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    text.filter(|text| text.is_ascii() || !name.ends_with("ascii"))
        .ok_or_else(|| format!("this is not {name}, as it declares"))
}

/// `message`, at the place after the text `before`.
fn at(before: &[u8], message: &str) -> String {
    let before = String::from_utf8_lossy(before);
    let column = before.chars().rev().take_while(|&each| each != '\n').count() + 1;
    format!("{}:{column}: {message}", before.matches('\n').count() + 1)
}
