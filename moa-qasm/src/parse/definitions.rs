//! Gates that the program defines, and their expansion.

use std::collections::HashMap;
use std::sync::Arc;

use super::angles::Angle;
use super::statements::refuse_unsupported;
use super::tokens::Token;
use super::{Parser, Version, cost};
use crate::code::{Instruction, Operation, repeated};
use crate::error::{Position, Result, counted, refuse};
use crate::library::{Signature, Standard};

/// The gates that every copy of each include has. Programs define the others for themselves, and may.
const IN_QELIB1: &str = "u3 u2 u1 cx id x y z h s sdg t tdg rx ry rz cz cy ch ccx crz cu1 cu3";
const IN_STDGATES: &str =
    "p x y z h s sdg t tdg sx rx ry rz cx cy cz cp crx cry crz ch swap ccx cswap cu id u1 u2 u3";
const KEYWORDS: [&str; 9] =
    ["barrier", "creg", "gate", "if", "include", "measure", "opaque", "qreg", "reset"];

#[derive(Clone, Copy)]
pub enum Callee {
    Standard(Standard),
    Defined(usize),
}

struct Definition<'a> {
    token: Token<'a>,
    name: Arc<str>,
    signature: Signature,
    /// Whether it has the name and the signature of a standard gate.
    is_standard: bool,
    /// Nothing, if it is opaque.
    body: Option<Vec<Call>>,
    /// The operations that one use expands to. It is known beforehand, so that too many are refused at once.
    size: usize,
}

/// A gate in a body. Its qubits are places in the list of the definition's.
struct Call {
    callee: Callee,
    angles: Vec<Angle>,
    qubits: Vec<usize>,
}

/// A use of a definition that is being expanded.
struct Frame<'a> {
    definition: &'a Definition<'a>,
    calls: std::slice::Iter<'a, Call>,
    angles: Box<[f64]>,
    qubits: Box<[usize]>,
    /// Its first instruction.
    start: usize,
}

#[derive(Default)]
pub struct Definitions<'a> {
    list: Vec<Definition<'a>>,
    named: HashMap<&'a str, Callee>,
    included: Option<Version>,
}

impl<'a> Definitions<'a> {
    pub(super) fn include(&mut self, version: Version) {
        self.included = Some(version);
    }

    fn find(&self, name: &str) -> Option<Callee> {
        let standard = || Standard::named(name).filter(|gate| gate.is_built_in() || self.included.is_some());
        self.named.get(name).copied().or_else(|| standard().map(Callee::Standard))
    }

    pub fn has(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    pub fn callee(&self, name: Token<'_>) -> Result<Callee> {
        if let Some(callee) = self.find(name.text) {
            return Ok(callee);
        }
        refuse_unsupported(name)?;
        match Standard::named(name.text) {
            Some(_) => refuse!(
                name.at,
                Name,
                "unknown gate {name}: include \"qelib1.inc\" or \"stdgates.inc\" first"
            ),
            None => refuse!(name.at, Name, "unknown gate {name}"),
        }
    }

    pub fn size(&self, callee: Callee) -> usize {
        match callee {
            Callee::Standard(_) => 1,
            Callee::Defined(number) => self.list[number].size,
        }
    }

    pub fn check_arguments(
        &self,
        callee: Callee,
        name: Token<'_>,
        angles: usize,
        qubits: usize,
    ) -> Result<()> {
        let signature = match callee {
            Callee::Standard(gate) => gate.signature(),
            Callee::Defined(number) => self.list[number].signature,
        };
        for (expected, found, noun) in
            [(signature.angles, angles, "parameter"), (signature.qubits, qubits, "qubit")]
        {
            if expected != found {
                refuse!(name.at, Argument, "{name} takes {}, but is given {found}", counted(expected, noun));
            }
        }
        Ok(())
    }

    fn check_new(&self, name: Token<'_>) -> Result<()> {
        let fixed =
            self.included.map_or("", |version| if version == Version::Two { IN_QELIB1 } else { IN_STDGATES });
        if KEYWORDS.contains(&name.text) {
            refuse!(name.at, Name, "{name} is a keyword, and cannot name a gate");
        }
        if self.named.contains_key(name.text)
            || fixed.split(' ').chain(["U", "CX"]).any(|gate| gate == name.text)
        {
            refuse!(name.at, Name, "gate {name} is already defined");
        }
        Ok(())
    }

    fn add(&mut self, token: Token<'a>, signature: Signature, body: Option<Vec<Call>>) {
        let standard = Standard::named(token.text).filter(|gate| gate.signature() == signature);
        if let (Some(gate), None) = (standard, &body) {
            self.named.insert(token.text, Callee::Standard(gate));
            return;
        }
        let size_of = |call: &Call| {
            let terms = call.angles.iter().map(Angle::len).sum();
            self.size(call.callee).saturating_add(cost(terms) - 1)
        };
        let own = cost(signature.angles + signature.qubits);
        let size = body.iter().flatten().map(size_of).fold(own, usize::saturating_add);
        self.named.insert(token.text, Callee::Defined(self.list.len()));
        let (name, is_standard) = (token.text.into(), standard.is_some());
        self.list.push(Definition { token, name, signature, is_standard, body, size });
    }

    /// Adds the instructions of one use. It keeps its own stack, since definitions may stand on one another to any depth.
    pub fn expand(
        &self,
        callee: Callee,
        angles: Box<[f64]>,
        qubits: Box<[usize]>,
        at: Position,
        instructions: &mut Vec<Instruction>,
    ) -> Result<()> {
        let (mut next, mut open) = (Some((callee, angles, qubits)), Vec::new());
        loop {
            match next.take() {
                Some((Callee::Standard(gate), angles, qubits)) => {
                    instructions.push(Instruction { at, operation: Operation::Gate { gate, angles, qubits } })
                }
                Some((Callee::Defined(number), angles, qubits)) => {
                    let definition = &self.list[number];
                    let Some(body) = &definition.body else {
                        refuse!(
                            at,
                            Unsupported,
                            "gate {} is opaque, so what it does is not known",
                            definition.token
                        )
                    };
                    open.push(Frame {
                        definition,
                        calls: body.iter(),
                        angles,
                        qubits,
                        start: instructions.len(),
                    });
                }
                None => {}
            }
            let Some(frame) = open.last_mut() else { return Ok(()) };
            if let Some(call) = frame.calls.next() {
                let angles = Box::from_iter(call.angles.iter().map(|angle| angle.value(&frame.angles)));
                if let Some(angle) = angles.iter().find(|angle| !angle.is_finite()) {
                    refuse!(
                        at,
                        Argument,
                        "an angle in the body of {} comes to {angle}",
                        frame.definition.token
                    );
                }
                next = Some((
                    call.callee,
                    angles,
                    call.qubits.iter().map(|&place| frame.qubits[place]).collect(),
                ));
            } else if let Some(Frame { definition, qubits, start, .. }) = open.pop() {
                let (name, length) = (definition.name.clone(), instructions.len() - start);
                let operation =
                    Operation::Defined { name, is_standard: definition.is_standard, length, qubits };
                instructions.push(Instruction { at, operation });
            }
        }
    }
}

impl<'a> Parser<'a> {
    /// After `gate` or `opaque`.
    pub(super) fn definition(&mut self, word: Token<'a>) -> Result<()> {
        let (name, has_body) = (self.tokens.name()?, word.text == "gate");
        self.gates.check_new(name)?;
        if self.tokens.eat("(") {
            self.parameters = self.distinct_names(")")?;
        }
        let qubits = self.distinct_names(if has_body { "{" } else { ";" })?;
        let mut body = Vec::new();
        while has_body && !self.tokens.eat("}") {
            body.extend(self.call_in_body(&qubits)?);
        }
        let signature =
            Signature { angles: std::mem::take(&mut self.parameters).len(), qubits: qubits.len() };
        self.gates.add(name, signature, has_body.then_some(body));
        Ok(())
    }

    /// Each name of a list, with its place.
    fn distinct_names(&mut self, close: &str) -> Result<HashMap<&'a str, usize>> {
        let mut places = HashMap::new();
        for (place, name) in self.list(close, |parser| parser.tokens.name())?.into_iter().enumerate() {
            if places.insert(name.text, place).is_some() {
                refuse!(name.at, Name, "{name} is listed twice");
            }
        }
        Ok(places)
    }

    /// Nothing, for a statement that does nothing.
    fn call_in_body(&mut self, places: &HashMap<&str, usize>) -> Result<Option<Call>> {
        let qubit = |parser: &mut Self| {
            let name = parser.tokens.name()?;
            match places.get(name.text) {
                Some(&place) => Ok((name.at, place)),
                None => refuse!(name.at, Name, "{name} is not a qubit of the gate that is being defined"),
            }
        };
        if self.tokens.eat(";") {
            return Ok(None);
        }
        let name = self.tokens.name().or_else(|_| self.tokens.expected("a gate or `}`"))?;
        if name.text == "barrier" {
            return self.list(";", qubit).map(|_| None);
        }
        if KEYWORDS.contains(&name.text)
            || (matches!(name.text, "for" | "while") && !self.gates.has(name.text))
        {
            refuse!(name.at, Unsupported, "{name} cannot be inside a gate's definition");
        }
        let callee = self.gates.callee(name)?;
        let angles = if self.tokens.eat("(") { self.list(")", Self::angle)? } else { Vec::new() };
        let (positions, qubits): (Vec<_>, Vec<_>) = self.list(";", qubit)?.into_iter().unzip();
        self.gates.check_arguments(callee, name, angles.len(), qubits.len())?;
        if let Some(place) = repeated(&qubits) {
            refuse!(positions[place], Argument, "{name} is given the same qubit twice");
        }
        Ok(Some(Call { callee, angles, qubits }))
    }
}
