//! The first way that the search would try. It is mostly the answer, and takes no note of how to go back.

use super::subject::Subject;
use crate::{extended::Group, program::Token};
use alloc::vec::Vec;

const MOST_CAPTURES: usize = 12;

/// What was taken of `path`, which is the subject's as it was written. `None` says nothing of whether it matches.
#[inline(always)]
pub(super) fn captures<'p>(subject: Subject<'_>, path: &'p str) -> Option<Vec<&'p str>> {
    let Subject { program, tokens, text, .. } = subject;
    let (mut captures, mut count) = ([""; MOST_CAPTURES], 0);
    let (mut index, mut offset) = (0, 0);
    while let Some(&token) = tokens.get(index) {
        index += 1;
        if let Token::Char(_) | Token::Slash = token {
            offset += subject.length_taken(token, offset)?;
            continue;
        }
        let end = match token {
            Token::Star => subject.last_star_end(index, offset..subject.segment_end(offset) + 1)?,
            Token::Globstar if index > 1 && tokens[index - 2] != Token::Slash => return None,
            Token::Globstar if index == tokens.len() => path.len(),
            Token::Globstar if tokens[index] == Token::Slash => {
                index += 1;
                text.segment_start(path.len())
            }
            Token::Globstar => return None,
            Token::Open => {
                let is_in_word =
                    |token: &&Token| matches!(token, Token::Char(_) | Token::Any | Token::Class(_) | Token::Comma);
                let words = &tokens[index..index + tokens[index..].iter().take_while(is_in_word).count()];
                index += words.len() + 1;
                let mut words =
                    (tokens[index - 1] == Token::Close).then_some(words)?.split(|&token| token == Token::Comma);
                words.find_map(|word| subject.word_end(word, offset))?
            }
            Token::Group(group) => match &program.groups[group as usize] {
                Group { dfa: Some(dfa), .. } => dfa.last_end(text, offset..subject.segment_end(offset))?,
                group if group.is_word_list() => subject.word_ends(group, offset).max()?,
                _ => return None,
            },
            _ => offset + subject.length_taken(token, offset)?,
        };
        *captures.get_mut(count)? = &path[offset..end];
        (count, offset) = (count + 1, end);
    }
    (offset == path.len()).then(|| captures[..count].to_vec())
}
