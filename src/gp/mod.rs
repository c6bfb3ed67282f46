//! Running PARI's `gp` on our own scripts. Only integers go in, and only integers come out.

use std::fmt;
use std::io::{ErrorKind, Read, Write};
use std::process::{Command, Stdio};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use crate::flint::{Integer, IntegerMatrix};
use crate::work::{Error, Result, Stop, poll, watchdog};

const POLL_INTERVAL: Duration = Duration::from_millis(50);

/// All that can be said to `gp`.
pub enum Argument {
    Number(Integer),
    List(Vec<Argument>),
}

impl<T: Into<Integer>> From<T> for Argument {
    fn from(number: T) -> Self {
        Self::Number(number.into())
    }
}

impl Argument {
    pub fn list<T: Into<Self>>(entries: impl IntoIterator<Item = T>) -> Self {
        Self::List(entries.into_iter().map(Into::into).collect())
    }
}

impl fmt::Display for Argument {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(out),
            Self::List(entries) => {
                write!(
                    out,
                    "[{}]",
                    entries.iter().map(Self::to_string).collect::<Vec<_>>().join(",")
                )
            }
        }
    }
}

/// The integers that the script printed.
pub struct Answer(std::vec::IntoIter<Integer>);

fn unreadable() -> Error {
    Error::Pari("PARI's gp gave an answer that cannot be read".into())
}

impl Answer {
    pub fn integer(&mut self) -> Result<Integer> {
        self.0.next().ok_or_else(unreadable)
    }

    pub fn word<T: TryFrom<i64>>(&mut self) -> Result<T> {
        self.integer()?.to_i64().and_then(|word| word.try_into().ok()).ok_or_else(unreadable)
    }

    pub fn several<T>(
        &mut self,
        count: usize,
        mut read: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        (0..count).map(|_| read(self)).collect()
    }

    /// A length, and that many entries.
    pub fn list<T>(&mut self, read: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let count = self.word()?;
        self.several(count, read)
    }

    pub fn vector(&mut self, length: usize) -> Result<Vec<Integer>> {
        self.several(length, Self::integer)
    }

    pub fn matrix(&mut self, size: usize) -> Result<IntegerMatrix> {
        Ok(IntegerMatrix::from_rows(&self.several(size, |answer| answer.vector(size))?))
    }
}

/// Functions written in GP.
pub struct Script {
    pub text: &'static str,
    /// What needs it, for the message that `gp` is missing.
    pub purpose: &'static str,
}

/// Calls one function of the script.
pub fn call(
    script: &Script,
    function: &'static str,
    argument: &Argument,
    stop: Stop,
) -> Result<Answer> {
    let Script { text, purpose } = script;
    let program = std::env::var_os("HIDADB_GP").unwrap_or_else(|| "gp".into());
    let mut child = Command::new(&program)
        .args(["-q", "-f", "-D", "secure=1", "-D", "nbthreads=1", "-D", "debugmem=0"])
        .args(["-D", "parisizemax=4G", "-D", "recover=0"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .map_err(|error| {
            let cause = match error.kind() {
                ErrorKind::NotFound => "was not found".into(),
                _ => format!("cannot be run ({error})"),
            };
            Error::Pari(format!(
                "{purpose} needs PARI's gp, and {program:?} {cause}; install it (`make` does, as \
                 does `apt-get install pari-gp`), or set HIDADB_GP to its path"
            ))
        })?;
    // Until this stands, gp has been given no work, and would end with its own input.
    let killer = watchdog(r#"kill -KILL "$1""#, child.id().to_string());
    let input = format!("{text}\n{function}({argument}); print(\"end\");\n");
    let (stdin, stdout, stderr) = (child.stdin.take(), child.stdout.take(), child.stderr.take());
    // A pipe that fails leaves the answer without its end, which is reported below.
    std::thread::spawn(move || stdin.map(|mut pipe| pipe.write_all(input.as_bytes())));
    let complaints = std::thread::spawn(|| drain(stderr));
    let (sender, receiver) = channel();
    std::thread::spawn(move || sender.send(drain(stdout)));
    let output = loop {
        match receiver.recv_timeout(POLL_INTERVAL) {
            Err(RecvTimeoutError::Timeout) if !stop() => {}
            finished => break finished.unwrap_or_default(),
        }
    };
    // It has ended or is no longer wanted, so neither can fail in a way that matters.
    let _ = child.kill();
    let _ = killer.map(|mut killer| (killer.kill(), killer.wait()));
    let _ = child.wait();
    let Some(numbers) = output.trim_end().strip_suffix("end") else {
        // Ctrl-C reaches gp as well, and perhaps first.
        std::thread::sleep(POLL_INTERVAL);
        poll(stop)?;
        let complaints = complaints.join().unwrap_or_default().replace("***", "");
        let lines: Vec<_> = complaints.lines().map(str::trim).filter(|l| !l.is_empty()).collect();
        let last = lines.last().unwrap_or(&"it ended without a message");
        return Err(Error::Pari(format!("PARI's gp gave no answer: {last:.200}")));
    };
    let numbers = numbers.split(['[', ']', ',', ' ', '\n', '\r']).filter(|word| !word.is_empty());
    let numbers: Result<Vec<_>, _> = numbers.map(str::parse).collect();
    Ok(Answer(numbers.map_err(|_| unreadable())?.into_iter()))
}

fn drain(pipe: Option<impl Read>) -> String {
    let mut bytes = Vec::new();
    pipe.map(|mut pipe| pipe.read_to_end(&mut bytes));
    String::from_utf8_lossy(&bytes).into_owned()
}
