//! The expansions of the two macros.

use crate::call::{Call, bare};
use crate::{code, data::Constant};
use pegsmith_glob::__private::{Definition, EXCLUSIONS_ALONE, Options, SetDefinition, Slip, excludes_alone};
use pegsmith_glob::{GlobError, GlobErrorKind};
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};

/// A plan larger than this, by [`code::size`], is written as data for the interpreter: as code it would slow the
/// build more than it speeds the match.
const LARGEST_CODE: usize = 48;

/// The same for a whole set. Its members meet few paths, so code gains less there.
const LARGEST_SET_CODE: usize = 256;

/// A plan larger than this would hold the build up even as data, and the general matcher stands in for it.
const LARGEST_DATA: usize = 4096;

pub(crate) fn glob(call: &mut Call) -> TokenStream {
    let (facade, pattern) = (call.facade.clone(), call.patterns.pop().unwrap_or_default());
    let Some((text, span)) = call.literal(&pattern) else {
        let options =
            call.options.by_name().into_iter().filter(|(_, on)| **on).map(|(name, _)| format_ident!("{name}"));
        return quote!(#facade::Glob::builder(&#pattern) #(.#options(true))* .build());
    };
    let outcome = Definition::new(&text, call.options);
    report(call, &text, Slip::in_pattern, span, outcome.as_ref().err());
    match outcome {
        Ok(definition) => scoped(&facade, "Glob", &glob_value(&definition, LARGEST_CODE)),
        // A stand-in lets the rest of the user's crate be checked as usual.
        Err(_) => quote!(#facade::glob!("")),
    }
}

/// Reports the `error` of `pattern`, or warns of its slip. A slip whose mend also ends the error is the better message.
fn report(
    call: &mut Call,
    pattern: &str,
    find: fn(&str, Options) -> Option<Slip>,
    span: Span,
    error: Option<&GlobError>,
) {
    let is_too_long = error.is_some_and(|error| error.kind() == GlobErrorKind::TooLong);
    let is_valid = |meant: &String| Definition::new(meant, call.options).is_ok();
    match (error, if is_too_long { None } else { find(pattern, call.options) }) {
        (Some(_), Some(slip)) if slip.meant.as_ref().is_some_and(is_valid) => call.fail(span, &slip.message),
        (Some(error), _) => call.fail(span, &error.to_string()),
        (None, Some(slip)) => call.warn(span, &slip.message),
        (None, None) => {}
    }
}

/// The entries of a set that are right. The others are reported.
fn checked_entries(call: &mut Call) -> Vec<String> {
    let (mut entries, mut first_span) = (Vec::new(), None);
    let patterns = std::mem::take(&mut call.patterns);
    let count = patterns.len();
    for pattern in patterns {
        let Some((text, span)) = call.literal(&pattern) else {
            let is_option = call.options.by_name().iter().any(|(name, _)| *name == pattern.to_string());
            let message = if is_option {
                "options follow a `;`, as in `glob_set![\"*.rs\"; lenient]`"
            } else {
                "`glob_set!` takes string literals: use `GlobSet::new` for patterns known at run time"
            };
            call.fail(pattern.into_iter().next().map_or_else(Span::call_site, |tree| bare(tree).span()), message);
            continue;
        };
        let error = SetDefinition::new(std::slice::from_ref(&text), call.options).err();
        report(call, &text, Slip::in_entry, span, error.as_ref());
        if error.is_none() {
            first_span.get_or_insert(span);
            entries.push(text);
        }
    }
    if let Some(span) = first_span.filter(|_| entries.len() == count && excludes_alone(&entries, call.options)) {
        call.warn(span, EXCLUSIONS_ALONE);
    }
    entries
}

pub(crate) fn set(call: &mut Call) -> TokenStream {
    let SetDefinition { members, index, inclusions_from, has_literal_backslash, options } =
        SetDefinition::new(&checked_entries(call), call.options).expect("each entry was checked");
    let largest_code = LARGEST_CODE.min(LARGEST_SET_CODE / members.len().max(1));
    let members = members.iter().map(|member| {
        let (glob, excludes) = (glob_value(member.definition(), largest_code), member.excludes);
        quote!(Member { glob: #glob, excludes: #excludes })
    });
    let (index, options) = (index.constant(), options.constant());
    let value = quote!({
        static MEMBERS: &[Member] = &[#(#members),*];
        static SET: SetDefinition = SetDefinition {
            members: List::Static(MEMBERS),
            index: #index,
            inclusions_from: #inclusions_from,
            has_literal_backslash: #has_literal_backslash,
            options: #options,
        };
        SET.compiled()
    });
    scoped(&call.facade, "GlobSet", &value)
}

/// Evaluates `value` in a module of its own, where none of the user's names is in scope.
fn scoped(facade: &TokenStream, type_name: &str, value: &TokenStream) -> TokenStream {
    let type_name = format_ident!("{type_name}");
    quote!({
        mod compiled {
            use #facade::__private::glob::*;
            pub(super) const VALUE: #facade::#type_name = #value;
        }
        compiled::VALUE
    })
}

fn glob_value(definition: &Definition, largest_code: usize) -> TokenStream {
    let (plan, glob) = match definition.plan.as_ref().map(|plan| (plan, code::size(&plan.steps))) {
        Some((plan, size)) if size < largest_code => {
            let body = code::matcher(plan);
            let glob = quote! {
                #[inline]
                fn is_match(path: &[u8]) -> bool { #body }
                DEFINITION.compiled(is_match)
            };
            (None, glob)
        }
        plan => {
            (plan.filter(|&(_, size)| size <= LARGEST_DATA).map(|(plan, _)| plan), quote!(DEFINITION.interpreted()))
        }
    };
    let plan = plan.constant();
    let (text, base, program) = (&*definition.text, &*definition.base, definition.program.constant());
    quote!({
        static DEFINITION: Definition =
            Definition { text: Cow::Borrowed(#text), base: Cow::Borrowed(#base), program: #program, plan: #plan };
        #glob
    })
}
