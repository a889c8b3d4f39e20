//! The check that starts every collective call, so that either all processes go on or all get one error.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt;
use core::sync::atomic::Ordering::Relaxed;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::DistError;
use super::context::check_running;
use super::link::Link;

/// Stands for a value that is too long to compare whole.
pub fn digest(value: &(impl Hash + ?Sized)) -> i64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    (hasher.finish() >> 1) as i64
}

impl Link {
    /// `call` spells out the arguments, and `prepared` is all the work of this process that can fail.
    pub fn agree<X>(&self, call: fmt::Arguments<'_>, prepared: Result<X, DistError>) -> Result<X, DistError> {
        check_running()?;
        let (call, failure) = (call.to_string(), prepared.as_ref().err().map(ToString::to_string));
        let (own_call, own_failure) = (digest(&(&call, self.origin)), digest(&failure));
        let [least_call, most_call, least_failure, most_failure] =
            self.least_and_limit([own_call, -own_call, own_failure, -own_failure]);
        if least_call != -most_call {
            let named = || format!("{call}, made by collective call {}", self.origin + 1);
            return Err(self
                .difference(&call)
                .or_else(|| self.difference(&named()))
                .expect("the digests differ"));
        }
        self.context.calls.fetch_add(1, Relaxed);
        if least_failure != -most_failure {
            let process = self.first_where(failure.is_some());
            return Err(DistError::Failed {
                process,
                message: self.text_of(process, &failure.unwrap_or_default()),
            });
        }
        prepared
    }

    fn difference(&self, call: &str) -> Option<DistError> {
        let first_call = self.text_of(0, call);
        let process = self.first_where(call != first_call);
        (process < self.count).then(|| DistError::Arguments {
            process,
            call: self.text_of(process, call),
            first_call,
        })
    }

    fn first_where(&self, holds: bool) -> usize {
        self.least([if holds { self.own } else { self.count } as i64])[0] as usize
    }

    fn text_of(&self, process: usize, own: &str) -> String {
        let (mut length, mut text) = ([own.len()], own.as_bytes().to_vec());
        self.broadcast(process, &mut length);
        text.resize(length[0], 0);
        self.broadcast(process, &mut text);
        String::from_utf8_lossy(&text).into_owned()
    }
}
