//! Branches and loops, which become jumps. A `for` is unrolled, by reading its body again for each value.

use super::Parser;
use super::conditions::{EITHER, EQUAL, cost_of};
use super::tokens::{Kind, Token};
use crate::code::{Formula, Operation, Term};
use crate::error::{Position, Result, refuse};

/// So many bytes that are read again count as one operation.
const BYTES_IN_AN_OPERATION: usize = 32;

/// The jumps out of a loop's body, whose targets are not yet known.
#[derive(Default)]
pub struct Exits {
    breaks: Vec<usize>,
    continues: Vec<usize>,
}

/// The values of a loop's variable, and how many they are.
type Values = (Box<dyn Iterator<Item = i64>>, usize);

impl<'a> Parser<'a> {
    /// Adds a jump, which [`Self::aim`] completes, and gives its place.
    fn jump_unless(&mut self, unless: Formula, at: Position) -> Result<usize> {
        self.spend(cost_of(&unless), at)?;
        self.emit(at, Operation::Jump { unless, to: 0 });
        Ok(self.here() - 1)
    }

    fn jump(&mut self, at: Position) -> Result<usize> {
        self.jump_unless(Formula(vec![Term::Constant(0)]), at)
    }

    /// Reads a condition, and adds the jump that is taken where it fails.
    fn test(&mut self, at: Position) -> Result<usize> {
        self.condition().and_then(|condition| self.jump_unless(condition, at))
    }

    fn here(&self) -> usize {
        self.code.instructions.len()
    }

    fn aim(&mut self, jumps: &[usize], target: usize) {
        for &jump in jumps {
            if let Operation::Jump { to, .. } = &mut self.code.instructions[jump].operation {
                *to = target;
            }
        }
    }

    /// One statement, or any number in braces.
    fn block(&mut self) -> Result<()> {
        let outer = self.declared.len();
        self.nested(|parser| {
            if !parser.tokens.eat("{") {
                return parser.statement();
            }
            while !parser.tokens.eat("}") {
                match parser.tokens.next.kind {
                    Kind::End => parser.tokens.expect("}"),
                    _ => parser.statement(),
                }?;
            }
            Ok(())
        })?;
        self.declared.drain(outer..).for_each(|name| drop(self.symbols.remove(name)));
        Ok(())
    }

    /// A chain of `else if` counts as one level.
    pub(super) fn conditional(&mut self) -> Result<()> {
        let mut to_end = Vec::new();
        loop {
            let at = self.tokens.take().at;
            let test = self.test(at)?;
            self.block()?;
            if !self.tokens.eat("else") {
                to_end.push(test);
                break;
            }
            to_end.push(self.jump(at)?);
            self.aim(&[test], self.here());
            if self.tokens.next.text != "if" {
                self.block()?;
                break;
            }
        }
        self.aim(&to_end, self.here());
        Ok(())
    }

    pub(super) fn switch(&mut self) -> Result<()> {
        self.tokens.take();
        let (subject, mut to_end) = (self.condition()?, Vec::new());
        self.tokens.expect("{")?;
        while self.tokens.next.text == "case" {
            let at = self.tokens.take().at;
            let test = self.case(&subject, at)?;
            self.block()?;
            to_end.push(self.jump(at)?);
            self.aim(&[test], self.here());
        }
        if self.tokens.eat("default") {
            self.block()?;
        }
        self.aim(&to_end, self.here());
        self.tokens.expect("}")
    }

    /// Reads the labels, and adds the jump that is taken if the subject is none of them.
    fn case(&mut self, subject: &Formula, at: Position) -> Result<usize> {
        let (mut terms, mut labels, each) = (vec![Term::Constant(0)], 0_usize, cost_of(subject));
        while labels == 0 || self.tokens.eat(",") {
            labels += 1;
            self.afford(labels.saturating_mul(each), at)?;
            let Some(label) = self.tokens.next.integer() else {
                return self.tokens.expected("an unsigned integer");
            };
            self.tokens.take();
            terms.extend(subject.0.iter().cloned().chain([Term::Constant(label), EQUAL, EITHER]));
        }
        self.jump_unless(Formula(terms), at)
    }

    pub(super) fn boxed(&mut self) -> Result<()> {
        self.tokens.take();
        if self.tokens.next.text == "[" {
            self.duration()?;
        }
        self.block()
    }

    fn loop_body(&mut self) -> Result<Exits> {
        self.loops.push(Exits::default());
        self.block()?;
        Ok(self.loops.pop().unwrap_or_default())
    }

    pub(super) fn while_loop(&mut self) -> Result<()> {
        let at = self.tokens.take().at;
        let test = self.test(at)?;
        let Exits { mut breaks, mut continues } = self.loop_body()?;
        continues.push(self.jump(at)?);
        breaks.push(test);
        self.aim(&continues, test);
        self.aim(&breaks, self.here());
        Ok(())
    }

    pub(super) fn for_loop(&mut self) -> Result<()> {
        let at = self.tokens.take().at;
        let (name, (values, turns)) = self.loop_header()?;
        let (body, mut breaks) = (self.tokens.clone(), Vec::new());
        if turns == 0 {
            return self.pass_over_block();
        }
        for (turn, value) in values.enumerate() {
            let before = self.spent;
            self.tokens.clone_from(&body);
            self.counters.push((name, value));
            let exits = self.loop_body()?;
            self.counters.pop();
            self.aim(&exits.continues, self.here());
            breaks.extend(exits.breaks);
            self.spend(1 + self.tokens.bytes_since(&body) / BYTES_IN_AN_OPERATION, at)?;
            if turn == 0 {
                self.afford((self.spent - before).saturating_mul(turns.saturating_sub(1)), at)?;
            }
        }
        self.aim(&breaks, self.here());
        Ok(())
    }

    /// For a body that never runs. Its indices mean nothing without a value of the variable, so only braces are read.
    fn pass_over_block(&mut self) -> Result<()> {
        if !self.tokens.eat("{") {
            refuse!(self.tokens.next.at, Unsupported, "a loop that never runs is supported only with braces");
        }
        let mut open = 1;
        while open > 0 {
            match self.tokens.next.text {
                "" => return self.tokens.expected("`}`"),
                "{" => open += 1,
                "}" => open -= 1,
                _ => {}
            }
            self.tokens.take();
        }
        Ok(())
    }

    /// After `for`: perhaps a type, the variable, `in`, and a range or a set.
    fn loop_header(&mut self) -> Result<(&'a str, Values)> {
        let mut name = self.tokens.name()?;
        if self.tokens.next.text != "in" {
            if !matches!(name.text, "int" | "uint") {
                refuse!(name.at, Unsupported, "a loop over {name} is not supported, but only over integers");
            }
            self.size()?;
            name = self.tokens.name()?;
        }
        self.tokens.expect("in")?;
        if self.tokens.eat("{") {
            let values = self.list("}", Self::integer)?;
            let turns = values.len();
            return Ok((name.text, (Box::new(values.into_iter()), turns)));
        }
        if !self.tokens.eat("[") {
            refuse!(
                self.tokens.next.at,
                Unsupported,
                "a loop is supported only over a range or a set of integers"
            );
        }
        let range = self.integer().and_then(|first| self.range(first))?;
        self.tokens.expect("]")?;
        Ok((name.text, (Box::new(range.values()), range.length)))
    }

    pub(super) fn counter(&self, name: &str) -> Option<i64> {
        self.counters.iter().rfind(|(counter, _)| *counter == name).map(|&(_, value)| value)
    }

    /// After `break` or `continue`.
    pub(super) fn exit(&mut self, word: Token<'a>) -> Result<()> {
        let jump = self.jump(word.at)?;
        let Some(exits) = self.loops.last_mut() else {
            refuse!(word.at, Syntax, "{word} is not inside a loop")
        };
        if word.text == "break" { &mut exits.breaks } else { &mut exits.continues }.push(jump);
        self.tokens.expect(";")
    }
}
