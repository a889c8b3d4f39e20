//! Definitions that outlive an invocation.
//!
//! A procedural macro sees only its own input, and Rust resolves paths. So `moa_define!` makes each `fn` a
//! `macro_rules!` of that name, which hands its tokens to whoever asks. A `use path::name;` asks:
//!
//! ```text
//! expand!(use path::name; rest)  →  path::name! { {expand} {use name =} {; rest} }  →  expand!(use name = { fn … }; rest)
//! ```
//!
//! A definition's own `use`s are answered where it is made, so it needs nothing else in scope where it is used.

use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::quote;

use crate::error::Error;
use crate::parse::{self, Item};
use crate::source::{Tokens, flatten, site_of};

/// The call that answers the first open `use`, and then runs the macro `entry` again, with `header` before its input.
pub fn request(
    entry: &TokenStream,
    header: &[TokenTree],
    input: &[TokenTree],
) -> Result<Option<TokenStream>, Error> {
    let tokens = Tokens(input);
    let Some(at) = (0..input.len()).find(|&at| tokens.is_word(at, "use") && !tokens.has(at + 2, "=")) else {
        return Ok(None);
    };
    let end = (at..input.len()).find(|&end| tokens.has(end, ";"));
    let paths = end.and_then(|end| paths_in(&[], &input[at + 1..end])).filter(|paths| !paths.is_empty());
    let (Some(end), Some(mut paths)) = (end, paths) else {
        let site = site_of(&input[at..end.unwrap_or(at + 1)]);
        return Err(Error::new(
            site,
            "expected the path of a definition and `;`, as in `use layers::softmax;`",
        ));
    };
    let ((path, name), before, after) = (paths.remove(0), &input[..at], &input[end..]);
    let (keyword, others) = (&input[at], paths.iter().map(|(path, name)| quote!(; use #(#path)* as #name)));
    Ok(Some(
        quote!(#(#path)*! { {#entry} {#(#header)* #(#before)* #keyword #name =} {#(#others)* #(#after)*} }),
    ))
}

/// The paths of a tree such as `a::{b, c as d}`, each with the name that it gives.
fn paths_in(prefix: &[TokenTree], tree: &[TokenTree]) -> Option<Vec<(Vec<TokenTree>, Ident)>> {
    let (path, name) = match tree {
        [path @ .., TokenTree::Group(list)] if list.delimiter() == Delimiter::Brace => {
            let (prefix, list) = ([prefix, path].concat(), Vec::from_iter(list.stream()));
            let branches =
                Tokens(&list).arguments().into_iter().map(|branch| paths_in(&prefix, &list[branch]));
            return Some(branches.collect::<Option<Vec<_>>>()?.concat());
        }
        [path @ .., TokenTree::Ident(word), TokenTree::Ident(alias)] if word == "as" => (path, alias.clone()),
        path => match flatten(path.iter().cloned()).pop()? {
            TokenTree::Ident(last) => (path, last),
            _ => return None,
        },
    };
    let is_path = |token: &TokenTree| match token {
        TokenTree::Punct(mark) => mark.as_char() == ':',
        TokenTree::Group(group) => group.delimiter() == Delimiter::None,
        other => matches!(other, TokenTree::Ident(_)),
    };
    let path = [prefix, path].concat();
    (!path.is_empty() && path.iter().all(is_path)).then(|| vec![(path, name)])
}

/// The input of `moa_define!` with every `use` at its start, and none that names one of its own `fn`s.
pub fn with_uses_first(input: &[TokenTree]) -> Vec<TokenTree> {
    let tokens = Tokens(input);
    let own = Vec::from_iter(
        (0..input.len()).filter(|&at| tokens.is_word(at, "fn")).filter_map(|at| tokens.word(at + 1)),
    );
    let (mut uses, mut rest) = (Vec::new(), Vec::new());
    let mut take_use = |from: &[TokenTree]| {
        let end = (0..from.len())
            .find(|&end| Tokens(from).has(end, ";"))
            .filter(|_| Tokens(from).is_word(0, "use"))?;
        let is_own = Tokens(from).word(1).is_some_and(|name| end == 2 && own.contains(&name));
        uses.extend_from_slice(if is_own { &[] } else { &from[..=end] });
        Some(end + 1)
    };
    let mut at = 0;
    while let Some(token) = input.get(at) {
        let is_item = at == 0 || tokens.has(at - 1, ";") || tokens.is_group(at - 1, Delimiter::Brace);
        if let Some(length) = is_item.then(|| take_use(&input[at..])).flatten() {
            at += length;
            continue;
        }
        rest.push(match token {
            TokenTree::Group(body)
                if body.delimiter() == Delimiter::Brace && at >= 3 && tokens.is_word(at - 3, "fn") =>
            {
                let mut inside = Vec::from_iter(body.stream());
                while let Some(length) = take_use(&inside) {
                    inside.drain(..length);
                }
                regrouped(body, inside.into_iter().collect())
            }
            _ => token.clone(),
        });
        at += 1;
    }
    [uses, rest].concat()
}

fn regrouped(group: &Group, contents: TokenStream) -> TokenTree {
    let mut new = Group::new(group.delimiter(), contents);
    new.set_span(group.span());
    new.into()
}

/// A macro for each `fn`, once every `use` has been answered.
pub fn define(tokens: TokenStream) -> Result<TokenStream, Error> {
    let items = parse::items(tokens)?;
    let mut macros = TokenStream::new();
    for (at, Item { attributes, visibility, name, .. }) in items.iter().enumerate() {
        let Some(visibility) = visibility else { continue };
        let mut needed = Vec::new();
        gather(&items, at, &mut vec![false; items.len()], &mut needed);
        let library = from_any_crate(needed.into_iter().flat_map(|at| items[at].tokens.clone()).collect());

        // An exported macro stands at the root of its crate, where no two may have one name.
        let mut hasher = DefaultHasher::new();
        format!("{:?}{:?}", name.span(), Span::call_site()).hash(&mut hasher);
        let stem = name.to_string().replace("r#", "");
        let hidden = Ident::new(&format!("__moa_{stem}_{:x}", hasher.finish()), Span::call_site());
        let is_public =
            matches!(&flatten(visibility.iter().cloned())[..], [.., TokenTree::Ident(word)] if word == "pub");
        let [export, inline] =
            [quote!(#[macro_export] #[doc(hidden)]), quote!(#[doc(inline)])].map(|x| is_public.then_some(x));
        let conditions = attributes.chunks(2).filter(|attribute| is_condition(attribute)).flatten();
        macros.extend(quote! {
            #(#conditions)* #export
            #[allow(unused_macros, non_local_definitions)]
            macro_rules! #hidden {
                ({$($entry:tt)*} {$($before:tt)*} {$($after:tt)*}) => { $($entry)*! { $($before)* { #library } $($after)* } };
            }
            #(#attributes)* #inline
            #[allow(unused_imports)]
            #(#visibility)* use #hidden as #name;
        });
    }
    Ok(macros)
}

fn is_condition(attribute: &[TokenTree]) -> bool {
    Tokens(&flatten(attribute.iter().cloned())).is_word(2, "cfg")
}

/// Lists an item after those that it calls.
fn gather(items: &[Item], at: usize, seen: &mut [bool], needed: &mut Vec<usize>) {
    seen[at] = true;
    let words =
        if items[at].visibility.is_some() { flatten(items[at].tokens.iter().cloned()) } else { Vec::new() };
    let words =
        Vec::from_iter((0..words.len()).filter_map(|at| Tokens(&words).word(at)).map(Ident::to_string));
    for (other, item) in items.iter().enumerate() {
        if !seen[other] && words.contains(&item.name.to_string()) {
            gather(items, other, seen, needed);
        }
    }
    needed.push(at);
}

/// The tokens, in which `crate` means the crate that defines them wherever they are used.
fn from_any_crate(tokens: TokenStream) -> TokenStream {
    let spelled = |token: TokenTree| match token {
        TokenTree::Ident(word) if word == "crate" => {
            vec![Punct::new('$', Spacing::Alone).into(), word.into()]
        }
        TokenTree::Group(group) => vec![regrouped(&group, from_any_crate(group.stream()))],
        other => vec![other],
    };
    tokens.into_iter().flat_map(spelled).collect()
}
