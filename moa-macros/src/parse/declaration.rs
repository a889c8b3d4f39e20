//! Declarations: `a, b: <n m>, u: col<n 4> = self.grid`.

use std::rc::Rc;

use proc_macro2::{Delimiter, Ident, TokenTree};

use super::ast::{Declaration, Extent, is_constant_name};
use super::cursor::{Cursor, Parsed};
use crate::error::Error;
use crate::limits;
use crate::source::{Fragment, spelling};

impl Cursor {
    /// Whether names and then a colon come next.
    pub(super) fn at_declaration(&self, mut ahead: usize) -> bool {
        while self.is_member(ahead) && [",", "."].iter().any(|mark| self.has_symbol(ahead + 1, mark)) {
            ahead += 2;
        }
        self.is_member(ahead) && self.has_symbol(ahead + 1, ":") && !self.has_symbol(ahead + 1, "::")
    }

    /// Whether a name stands there, or the number of a field.
    fn is_member(&self, ahead: usize) -> bool {
        self.ident(ahead).is_some()
            || (ahead > 0 && self.has_symbol(ahead - 1, ".") && self.peek(ahead).is_some())
    }

    fn array_name(&mut self) -> Parsed<Ident> {
        let (start, name) = (self.position, self.variable("an array's name")?);
        if !self.at(".") {
            return Ok(name);
        }
        while self.eat(".") && !self.at_end() {
            self.position += 1;
        }
        let place = self.since(start);
        let name = if let [.., TokenTree::Ident(last)] = place { last.to_string() } else { "a".to_owned() };
        let message = format!(
            "a declaration gives an array a name of its own, as in `{name}: <n> = {};`",
            spelling(place)
        );
        Err(Error::new(self.site_since(start), message))
    }

    pub(super) fn declarations(&mut self) -> Parsed<Vec<Declaration>> {
        let mut declarations = Vec::new();
        loop {
            let mut names = vec![self.array_name()?];
            while self.eat(",") {
                names.push(self.array_name()?);
            }
            self.expect(":", "and a shape, as in `a: <n m>`")?;
            let start = self.position;
            let column_major = self.eat_word("col");
            let (extents, text) = self.shape()?;
            if column_major && extents.is_none() {
                let message =
                    "a flat buffer has no rank of its own, so `col` needs each axis, as in `col<3 m>`";
                return Err(Error::new(self.site_since(start), message));
            }
            let text = format!("{}<{text}>", if column_major { "col" } else { "" });
            let source = if self.eat("=") { Some(self.source()?) } else { None };
            if let (Some(source), [_, _, ..]) = (&source, &names[..]) {
                return Err(Error::new(
                    source.site(),
                    "`=` gives one array its value; declare the others apart",
                ));
            }
            declarations.extend(names.into_iter().map(|name| Declaration {
                name,
                extents: extents.clone(),
                text: text.clone(),
                column_major,
                source: source.clone(),
            }));
            if !self.eat(",") || self.at(";") {
                return Ok(declarations);
            }
        }
    }

    fn shape(&mut self) -> Parsed<(Option<Rc<[Extent]>>, String)> {
        let opening = self.position;
        if !self.eat("<") {
            return Err(self.expected("a shape in angle brackets, as in `a: <n m>`"));
        }
        if self.eat("..") {
            self.expect(">", "after `<..`, which stands for a whole shape")?;
            return Ok((None, "..".to_owned()));
        }
        let (mut extents, mut words) = (Vec::new(), Vec::new());
        while !self.eat(">") {
            let start = self.position;
            extents.push(self.extent()?);
            words.push(spelling(self.since(start)));
            self.eat(",");
        }
        if extents.len() > limits::RANK {
            return Err(Error::new(self.site_since(opening), limits::too_many_axes()));
        }
        Ok((Some(extents.into()), words.join(" ")))
    }

    fn extent(&mut self) -> Parsed<Extent> {
        match self.peek(0) {
            Some(TokenTree::Ident(name)) if name == "_" => self.name("`_`").map(|_| Extent::Any),
            Some(TokenTree::Ident(name)) if !is_constant_name(name) && !self.has_symbol(1, "::") => {
                if name.to_string().starts_with(char::is_uppercase) {
                    let advice = format!(
                        "write it in lower case to bind it, or as `{{{name}}}` for its value in Rust"
                    );
                    return Err(Error::new(name.span(), format!("`{name}` is in mixed case; {advice}")));
                }
                self.variable("an extent").map(Extent::Name)
            }
            Some(TokenTree::Ident(_) | TokenTree::Literal(_)) => self.primary().map(Extent::Given),
            Some(TokenTree::Group(group))
                if matches!(group.delimiter(), Delimiter::Brace | Delimiter::None) =>
            {
                self.primary().map(Extent::Given)
            }
            _ => {
                Err(self
                    .expected("`>` or an extent: a number, a name, `_`, or Rust in braces, as in `{n + 1}`"))
            }
        }
    }

    /// The Rust expression after `=`.
    fn source(&mut self) -> Parsed<Fragment> {
        let start = self.position;
        let is_over =
            |cursor: &Cursor| cursor.at(",") && (cursor.at_declaration(1) || cursor.has_symbol(1, ";"));
        while !(self.at_end() || self.at(";") || is_over(self)) {
            self.position += 1;
        }
        if self.position == start {
            return Err(self.expected("a Rust expression after `=`"));
        }
        Ok(self.fragment_since(start))
    }
}
