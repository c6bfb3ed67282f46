//! The home page of an object, and its data for other systems.

use clap::ValueEnum;
use hyper::StatusCode;
use minijinja::value::Serde;
use minijinja::{Value, context};

use super::address::{kind_of, path_of};
use super::exchange::{Error, Reply, Request, Result, TEXT};
use super::prose::Annotator;
use super::visit::{OPTIONS, Visit, subject, visit};
use super::{Site, templates};
use crate::export::plot::Valuations;
use crate::export::{Block, Document, FILE_WIDTH, Format, blocks};
use crate::lookup::Subject;

pub fn page(site: &Site, request: &Request, kind: &str, label: &str) -> Result<Reply> {
    if kind != kind_of(label) {
        return Ok(Reply::redirect(&path_of(label), &request.query));
    }
    if let Some(format) = request.text("format") {
        return download(site, request, label, format);
    }
    let subject = subject(request, label)?;
    // Links are made only to what the catalogue has, and relatives are mostly stored together.
    if !site.shelf.latest().has(label) {
        site.shelf.current()?;
    }
    let (template, status, values) = visit(site, request, |visit| {
        match visit.lookup(&subject, request.has("all"), false).document().map_err(Error::from) {
            Ok(document) => {
                Ok(("object.html", StatusCode::OK, describe(site, request, visit, &document)?))
            }
            Err(Error::Refused(StatusCode::NOT_FOUND, why)) if !request.is_late() => {
                let has_options = OPTIONS.iter().any(|option| request.query.contains_key(*option));
                let status = match has_options && !why.contains("--compute") {
                    true => StatusCode::BAD_REQUEST,
                    false => StatusCode::NOT_FOUND,
                };
                Ok((
                    "refusal.html",
                    status,
                    context! { status => status.as_u16(), missing => missing(visit, label, &why)? },
                ))
            }
            Err(error) => Err(error),
        }
    })?;
    let mut options = request.query.clone();
    options.retain(|name, _| OPTIONS.contains(&name.as_str()));
    options.retain(|name, _| !["digits", "all"].contains(&name.as_str()) || request.has(name));
    let is_twist = subject.twist.is_some_and(|twist| twist != 1);
    let values = context! { asked => label, is_twist, options => Serde(&options), ..values };
    Ok(site.templates.page(template, values)?.with_status(status))
}

/// What `missing.html` says of a label that has no document.
pub fn missing(visit: &Visit, label: &str, why: &str) -> Result<Value> {
    // The page gives the whole command, and has no other options with dashes.
    let cut = why.split_once("; add --compute");
    let reason = cut.map_or(why, |(reason, _)| reason).replace(" --", " ");
    let reason = reason.trim_start_matches("--");
    // The families of a curve can be found through its newform.
    let subject = Subject { label: label.into(), ..Subject::default() };
    let newform = cut.and_then(|_| visit.lookup(&subject, false, false).newform_of_curve());
    let related = related(visit, newform.as_deref().unwrap_or(label))?;
    Ok(context! { label, reason, can_be_computed => cut.is_some(), newform, related })
}

fn related(visit: &Visit, label: &str) -> Result<Value> {
    let all = visit.store.surroundings(kind_of(label), label)?;
    Ok(Value::from_pairs(all.iter().map(|(name, grid)| (*name, templates::table(grid)))))
}

fn describe(site: &Site, request: &Request, visit: &Visit, document: &Document) -> Result<Value> {
    let (label, only) = (document.label(), request.text("value"));
    if let Some(name) = only.filter(|&only| document.values().all(|(name, _)| name != only)) {
        return Err(Error::missing(format!("{label} has no value named {name:?}")));
    }
    let mut annotator = Annotator::new(&site.templates.definitions);
    let (mut shown, mut tables) = (Vec::new(), Vec::new());
    for block in blocks(document, request.has("digits"), only) {
        shown.push(match block {
            Block::Heading(text) => context! { heading => annotator.heading(text), text },
            Block::Note(text) => context! { note => annotator.note(text), text },
            Block::Table(name, grid) => {
                let table = templates::table(grid);
                tables.push((name, table.clone()));
                context! { name, table }
            }
            Block::Facts(name, grid) => {
                tables.push((name, templates::table(grid)));
                continue;
            }
            Block::Value { name, symbol, whole, brief } => context! { name, symbol, whole, brief },
        });
    }
    let notes = visit.notes.take();
    Ok(context! {
        label,
        only,
        p => document.p(),
        blocks => shown,
        tables => Value::from_pairs(tables),
        remarks => notes.iter().map(|text| annotator.note(text)).collect::<Value>(),
        polygons => Valuations::all_in(document).iter().map(|each| each.name).collect::<Value>(),
        related => related(visit, label)?,
    })
}

/// The same bytes as `show` writes to a file.
fn download(site: &Site, request: &Request, label: &str, format: &str) -> Result<Reply> {
    let format = Format::from_str(format, true).map_err(|_| {
        Error::bad(format!(
            "the formats are gp, sage, magma, json, latex and text, and not {format:?}"
        ))
    })?;
    let (subject, by_name) = (subject(request, label)?, !format.is_for_people());
    let all = by_name || request.has("all");
    let document =
        visit(site, request, |visit| Ok(visit.lookup(&subject, all, by_name).document()?))?;
    let (content_type, extension) = match format {
        Format::Text => (TEXT, "txt"),
        Format::Latex => (TEXT, "tex"),
        Format::Gp => (TEXT, "gp"),
        Format::Sage => (TEXT, "sage"),
        Format::Magma => (TEXT, "m"),
        Format::Json => ("application/json", "json"),
    };
    let text = format.render(&document, request.has("digits"), FILE_WIDTH);
    Ok(Reply::new(content_type, text).named("inline", &format!("{}.{extension}", document.label())))
}
