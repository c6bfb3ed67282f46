//! From an address to its page, and from an error to the page that explains it.

use hyper::StatusCode;
use minijinja::context;

use super::address::KINDS;
use super::exchange::{Error, Reply, Request, Result, SVG, TEXT};
use super::{Site, browse, front, object, pictures, search};
use crate::export::plot::font_file;

pub const FAULT: &str = "this page could not be made; the server's log says why";

/// Weights, filters and formats make endless addresses of few objects.
const ROBOTS: &str = "User-agent: *\nDisallow: /*?\nDisallow: /picture/\nDisallow: /random\n";

pub fn answer(site: &Site, request: &Request) -> Reply {
    // It may have waited for a worker until its reader was told so.
    let reply = if request.is_late() { Err(Error::Late) } else { route(site, request) };
    // Whatever failed after the deadline was stopped by it.
    reply.unwrap_or_else(|error| refusal(site, if request.is_late() { Error::Late } else { error }))
}

fn route(site: &Site, request: &Request) -> Result<Reply> {
    let lasting = |reply: Reply| Ok(reply.with("cache-control", "max-age=604800"));
    let steps: Vec<_> = request.steps.iter().map(String::as_str).collect();
    match steps[..] {
        [] => front::page(site),
        ["search"] => search::page(site, request),
        ["random"] => front::random_object(site),
        ["definitions"] => site.templates.page("definitions.html", context! {}),
        ["robots.txt"] => Ok(Reply::new(TEXT, ROBOTS)),
        ["icon.svg" | "favicon.ico"] => lasting(Reply::new(SVG, include_str!("icon.svg"))),
        ["fonts", name] if let Some(font) = font_file(name) => {
            lasting(Reply::new("font/ttf", font))
        }
        ["picture", file] => pictures::of_database(site, request, file),
        ["picture", label, file] => pictures::of_object(site, request, label, file),
        [kind, label] if KINDS.contains(&kind) => object::page(site, request, kind, label.trim()),
        [name] => browse::page(site, request, name),
        _ => Err(request.no_page()),
    }
}

pub fn refusal(site: &Site, error: Error) -> Reply {
    let (status, message) = match error {
        Error::Refused(status, why) => (status, why),
        Error::Late => (
            StatusCode::SERVICE_UNAVAILABLE,
            format!(
                "this request was cut off, since it needs more than the {} that this server allows. \
                 Ask for less, try again later, or use the command hidadb on a copy of the database",
                humantime::format_duration(site.time_limit),
            ),
        ),
        Error::Store(error) if error.is_usage() => {
            (site.report)(error.to_string());
            let why = "the database cannot be read just now; the server's log says why";
            (StatusCode::SERVICE_UNAVAILABLE, why.into())
        }
        fault => {
            (site.report)(fault.to_string());
            (StatusCode::INTERNAL_SERVER_ERROR, FAULT.into())
        }
    };
    let values = context! { status => status.as_u16(), message => message.as_str() };
    let page = site.templates.page("refusal.html", values);
    page.unwrap_or_else(|_| Reply::new(TEXT, message)).with_status(status)
}
