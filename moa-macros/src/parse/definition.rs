//! What gives a formula a name: `let`, `fn`, `use`, and the items of `moa_define!`.

use std::rc::Rc;

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

use super::ast::{Definition, Expr, Import};
use super::cursor::{Cursor, Parsed};
use crate::error::Error;
use crate::source::Name;

/// A `fn` or an answered `use` in `moa_define!`.
pub struct Item {
    pub attributes: Vec<TokenTree>,
    /// `None` for a `use`.
    pub visibility: Option<Vec<TokenTree>>,
    pub name: Ident,
    pub tokens: Vec<TokenTree>,
}

pub fn items(tokens: TokenStream) -> Parsed<Vec<Item>> {
    let (mut cursor, mut items) = (Cursor::new(tokens), Vec::new());
    while !cursor.at_end() {
        if !cursor.eat(";") {
            items.push(cursor.shared_item()?);
        }
    }
    Ok(items)
}

impl Cursor {
    pub(super) fn binding(&mut self) -> Parsed<(Ident, Expr)> {
        self.eat_word("let");
        if self.at_word("mut") {
            return Err(Error::new(
                self.span(),
                "a `let` names a formula, which cannot change; remove `mut`",
            ));
        }
        if self.group(0, Delimiter::Parenthesis).is_some() {
            return Err(Error::new(
                self.span(),
                "a `let` gives one name; write one for each part, which for a tuple `t` is `t.0` or `t.1`",
            ));
        }
        let name = self.variable("a name after `let`")?;
        self.expect("=", &format!("after `let {name}`"))?;
        Ok((name, self.expression_or_tuple()?))
    }

    pub(super) fn definition(&mut self) -> Parsed<Rc<Definition>> {
        self.eat_word("fn");
        let name = self.variable("a name after `fn`")?;
        let form = format!("as in `fn {name}(x, y) = x + y`");
        let mut list = self
            .enter(Delimiter::Parenthesis)
            .ok_or_else(|| self.expected(&format!("parameters, {form}")))?;
        let mut parameters = Vec::new();
        while !list.at_end() {
            let parameter = list.variable("a parameter's name")?;
            if parameters.iter().any(|other| Name::of(other) == Name::of(&parameter)) {
                return Err(Error::new(
                    parameter.span(),
                    format!("`{name}` has two parameters called `{parameter}`"),
                ));
            }
            parameters.push(parameter);
            if !list.at_end() {
                list.expect(",", &format!("between parameters, which take no types, {form}"))?;
            }
        }
        let Some(mut block) = self.enter(Delimiter::Brace) else {
            self.expect("=", &format!("or braces before the body, {form}"))?;
            let body = self.expression()?;
            if !(self.at_end() || self.eat(";")) {
                return Err(self.expected_operator("`;`"));
            }
            return Ok(Rc::new(Definition { name, parameters, lets: Vec::new(), body }));
        };
        let mut lets = Vec::new();
        while block.at_word("let") {
            lets.push(block.binding()?);
            if !block.eat(";") {
                return Err(block.expected_operator("`;`"));
            }
        }
        let body = block.expression()?;
        if !block.at_end() {
            return Err(block.expected_operator("the end of the `fn`, which holds `let`s and then its value"));
        }
        Ok(Rc::new(Definition { name, parameters, lets, body }))
    }

    /// `use name = { … };`, as `define` leaves it.
    pub(super) fn import(&mut self) -> Parsed<Import> {
        self.eat_word("use");
        let name = self.variable("a path after `use`")?;
        let is_answered = self.eat("=");
        let inside = self.enter(Delimiter::Brace).filter(|_| is_answered);
        let mut inside = inside.ok_or_else(|| {
            Error::new(name.span(), "expected a path and `;`, as in `use layers::softmax;`")
        })?;
        self.eat(";");
        let (mut imports, mut definitions) = (Vec::new(), Vec::new());
        while definitions.is_empty() || !inside.at_end() {
            if inside.at_word("use") {
                imports.push(inside.nested(Cursor::import)?);
            } else {
                definitions.push(inside.definition()?);
                inside.eat(";");
            }
        }
        Ok(Import { name, imports, definitions })
    }

    fn shared_item(&mut self) -> Parsed<Item> {
        let start = self.position;
        while self.at("#") && self.group(1, Delimiter::Bracket).is_some() {
            self.position += 2;
        }
        let (attributes, start) = (self.since(start).to_vec(), self.position);
        if self.eat_word("pub") {
            self.enter(Delimiter::Parenthesis);
        } else {
            self.enter(Delimiter::None);
        }
        let (visibility, start) = (self.since(start).to_vec(), self.position);
        let (name, visibility) = if self.at_word("fn") {
            (self.definition()?.name.clone(), Some(visibility))
        } else if self.at_word("use") && attributes.is_empty() && visibility.is_empty() {
            (self.import()?.name, None)
        } else {
            return Err(self.expected("a `fn` or a plain `use`, as in `pub fn centred(x) { x - mean(x) }`"));
        };
        Ok(Item { attributes, visibility, name, tokens: self.since(start).to_vec() })
    }
}
