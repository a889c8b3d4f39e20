//! What a caller sees of one run.

use std::panic::{AssertUnwindSafe, catch_unwind, set_hook, take_hook};
use std::sync::Once;

use moa_model::{Exit, Tensor};
use moa_runtime::ShapeError;

use crate::caller::Tantrum;
use crate::holders::Observe;

pub struct Observed {
    pub ending: Ending,
    pub target: Option<Tensor>,
    /// A variable that starts at 0, and of which `move` closures change their copies.
    pub copied: u64,
}

pub enum Ending {
    Finished(Option<Tensor>),
    Refused(ShapeError),
    Left(Exit),
    CallerPanicked,
    FormulaPanicked(String),
}

impl Ending {
    pub fn of(run: impl FnOnce() -> Self) -> Self {
        static SILENCED: Once = Once::new();
        SILENCED.call_once(silence_panics_in_pools);
        catch_unwind(AssertUnwindSafe(run)).unwrap_or_else(|payload| {
            if payload.is::<Tantrum>() {
                return Self::CallerPanicked;
            }
            let literal = payload.downcast_ref::<&str>().map(|&message| message.to_owned());
            Self::FormulaPanicked(literal.or_else(|| payload.downcast_ref().cloned()).unwrap_or_default())
        })
    }

    /// Whether a check of an index or a shape failed, rather than a debug build's check of an offset.
    pub fn is_refusal(&self) -> bool {
        match self {
            Self::FormulaPanicked(message) => !message.starts_with("bug in moa"),
            ending => matches!(ending, Self::Refused(_)),
        }
    }

    pub fn finished(result: Result<impl Observe, ShapeError>) -> Self {
        result.map_or_else(Self::Refused, |value| Self::Finished(value.observe()))
    }

    pub fn describe(&self) -> String {
        match self {
            Self::Finished(_) => "it finished".to_owned(),
            Self::Refused(error) => format!("it gave the error: {error}"),
            Self::Left(exit) => format!("it left by {exit:?}"),
            Self::CallerPanicked => "the caller's panic came out".to_owned(),
            Self::FormulaPanicked(message) => format!("it panicked: {message}"),
        }
    }
}

/// An `Ending` keeps the message, and printing a backtrace could overflow a small stack.
fn silence_panics_in_pools() {
    let print = take_hook();
    set_hook(Box::new(move |panic| {
        if rayon::current_thread_index().is_none() {
            print(panic);
        }
    }));
}
