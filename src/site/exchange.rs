//! A request and its reply, apart from how they travel.

use std::collections::BTreeMap;
use std::str::FromStr;
use std::time::Instant;

use hyper::StatusCode;
use percent_encoding::percent_decode_str;

use crate::{lookup, store};

pub const HTML: &str = "text/html; charset=utf-8";
pub const TEXT: &str = "text/plain; charset=utf-8";
pub const SVG: &str = "image/svg+xml";

pub type Query = BTreeMap<String, String>;

pub struct Request {
    /// The parts of the path. A slash that was percent-encoded, as in a fraction, stays in its part.
    pub steps: Vec<String>,
    /// Without the fields that a form left empty. The values of a repeated name are joined by commas.
    pub query: Query,
    pub deadline: Instant,
}

impl Request {
    pub fn new(path: &str, query_string: &str, deadline: Instant) -> Self {
        let mut query = Query::new();
        for (name, value) in form_urlencoded::parse(query_string.as_bytes()) {
            add(&mut query, &legible(&name), &legible(&value));
        }
        let steps = path.split('/').filter(|step| !step.is_empty());
        let steps = steps.map(|step| legible(&percent_decode_str(step).decode_utf8_lossy()));
        Self { steps: steps.collect(), query, deadline }
    }

    pub fn no_page(&self) -> Error {
        Error::missing(format!("there is no page at /{}", self.steps.join("/")))
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        self.query.get(name).map(String::as_str)
    }

    /// `what` describes the values that are allowed.
    pub fn number<T: FromStr>(&self, name: &str, what: &str) -> Result<Option<T>> {
        let parse = |text: &str| {
            let refusal = |_| Error::bad(format!("{name} must be {what}, and {text:?} is not"));
            text.replace('−', "-").parse().map_err(refusal)
        };
        self.text(name).map(parse).transpose()
    }

    /// Whether a box is ticked.
    pub fn has(&self, name: &str) -> bool {
        let is_no = |value: &str| ["0", "no", "false", "off"].contains(&&*value.to_lowercase());
        self.text(name).is_some_and(|value| !is_no(value))
    }

    pub fn is_late(&self) -> bool {
        Instant::now() >= self.deadline
    }
}

/// Pages quote the request, and XML cannot hold every character, even escaped.
fn legible(text: &str) -> String {
    let shown = |c: char| match c {
        '\t' | '\n' | '\r' => ' ',
        _ if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    text.chars().map(shown).collect()
}

pub fn add(query: &mut Query, name: &str, value: &str) {
    let value = value.trim();
    if !value.is_empty() {
        let all = query.entry(name.trim().into()).or_default();
        *all = if all.is_empty() { value.into() } else { format!("{all},{value}") };
    }
}

pub struct Reply {
    pub status: StatusCode,
    pub headers: Vec<(&'static str, String)>,
    /// Each part is made when the one before has been sent.
    pub parts: Box<dyn Iterator<Item = Vec<u8>> + Send>,
    pub length: Option<u64>,
}

impl Reply {
    pub fn new(content_type: &str, content: impl Into<Vec<u8>>) -> Self {
        let content = content.into();
        Self {
            length: Some(content.len() as u64),
            ..Self::in_parts(content_type, [content].into_iter())
        }
    }

    pub fn in_parts(
        content_type: &str,
        parts: impl Iterator<Item = Vec<u8>> + Send + 'static,
    ) -> Self {
        let headers = vec![("content-type", content_type.into())];
        Self { status: StatusCode::OK, headers, parts: Box::new(parts), length: None }
    }

    /// `path` is percent-encoded already.
    pub fn redirect(path: &str, query: &Query) -> Self {
        let query = form_urlencoded::Serializer::new(String::new()).extend_pairs(query).finish();
        let place = if query.is_empty() { path.into() } else { format!("{path}?{query}") };
        Self::new(TEXT, format!("See {place}\n"))
            .with_status(StatusCode::SEE_OTHER)
            .with("location", place)
    }

    pub fn with(mut self, header: &'static str, value: impl Into<String>) -> Self {
        self.headers.push((header, value.into()));
        self
    }

    pub fn with_status(self, status: StatusCode) -> Self {
        Self { status, ..self }
    }

    /// Names the file that a browser saves. `disposition` is `inline` or `attachment`.
    pub fn named(self, disposition: &str, name: &str) -> Self {
        let name = name.replace(|c: char| !c.is_ascii_alphanumeric() && !".-".contains(c), "_");
        self.with("content-disposition", format!("{disposition}; filename=\"{name}\""))
    }
}

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The reader is told why.
    #[error("{1}")]
    Refused(StatusCode, String),
    #[error("the request was cut off")]
    Late,
    #[error(transparent)]
    Store(#[from] store::Error),
    #[error("{0:#}")]
    Template(#[from] minijinja::Error),
}

impl Error {
    pub fn bad(why: String) -> Self {
        Self::Refused(StatusCode::BAD_REQUEST, why)
    }

    pub fn missing(why: String) -> Self {
        Self::Refused(StatusCode::NOT_FOUND, why)
    }
}

impl From<lookup::Error> for Error {
    fn from(error: lookup::Error) -> Self {
        match error {
            lookup::Error::Usage(why) => Self::missing(why),
            lookup::Error::Store(error) => Self::Store(error),
            lookup::Error::Host(error) => *error.downcast().expect("the host is a `Visit`"),
        }
    }
}

pub type Result<T> = std::result::Result<T, Error>;
