//! Damaged addresses, against a database that has every kind of object.

use std::path::Path;
use std::time::{Duration, Instant};

use proptest::prelude::*;
use tempfile::TempDir;

use super::exchange::{HTML, Request, SVG};
use super::{Site, routes};
use crate::damage::{MARKUP, damaged, seeded};

const ADDRESSES: &[&str] = &[
    "/family/11.1.2.a.b?weight=12&precision=3&variable=k&digits=1",
    "/family/3.11.2.a.c?format=latex&weight=4&all=1",
    "/space/5.7.3.d?weight=-1&format=gp&precision=2",
    "/eigenform/3.11.2.a.c.4.a?precision=2&weight=4",
    "/curve/11a1?p=3&twist=5&precision=2",
    "/curve/[0,-1,1,-10,-20]?p=2..11,13",
    "/curve/11.a2?p=11&format=sage",
    "/newform/1.12.a.a?p=11&weight=2",
    "/classical-space/11.2.a?format=json",
    "/disc/oc.2.1.2.a?weight=-4&precision=5",
    "/triple-product/5-57.2.a.b-57.2.a.a-57.2.a.b?precision=4",
    "/l-function/riemann:37:32?weight=32&variable=k",
    "/families?p=3,5&level=1..11&lambda=>=0&sort=rank&order=desc&page=1",
    "/curves?reduction=non-split,ordinary&mu=none,0..&label=14a1",
    "/eigenforms.csv?weight=<5&cm=no",
    "/search?q=p = 3, 5 and λ >= 0, N=1..37",
    "/search?q=y^2%2By=x^3-x^2-10x-20 at 3",
    "/search?q=11.1.2.a.b in weight 12",
    "/search?q=https://www.lmfdb.org/ModularForm/GL2/Q/holomorphic/11/2/a/a/",
    "/picture/11.1.2.a.b/newton.svg?value=L_0_1&weight=12&precision=3",
    "/picture/11.1.2.a.b/zeros.svg?branch=0&twist=-4",
    "/picture/3.11.2.a.c/congruences.svg",
    "/picture/oc.2.1.2.a/halo.svg?precision=8",
    "/picture/ranks.svg?weight=2",
    "/picture/lambda.svg?p=11",
];

struct Reader {
    site: Site,
    _folder: TempDir,
}

impl Reader {
    fn new() -> Self {
        let released = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli/data/format-2.sqlite");
        let folder = TempDir::new().unwrap();
        let copy = folder.path().join("hida.sqlite");
        std::fs::copy(released, &copy).unwrap();
        let site = Site::open(&copy, Duration::ZERO, |fault| eprintln!("{fault}")).unwrap();
        Self { site, _folder: folder }
    }

    /// The status and the content after all redirections, which have passed the checks of any reply.
    fn get(&self, address: &str, seconds: u64) -> (u16, String) {
        let mut address = address.to_owned();
        for _ in 0..4 {
            let (path, query) = address.split_once('?').unwrap_or((&address, ""));
            let request = Request::new(path, query, Instant::now() + Duration::from_secs(seconds));
            let reply = routes::answer(&self.site, &request);
            let header = |name| reply.headers.iter().find(|own| own.0 == name).map(|own| &own.1);
            for (_, value) in &reply.headers {
                assert!(value.bytes().all(|byte| (b' '..=b'~').contains(&byte)), "{value:?}");
            }
            if let Some(place) = header("location") {
                assert!(place.starts_with('/') && !place[1..].starts_with(['/', '\\']), "{place}");
                address = place.clone();
                continue;
            }
            let is_markup = [HTML, SVG].contains(&header("content-type").unwrap().as_str());
            let content =
                String::from_utf8_lossy(&reply.parts.flatten().collect::<Vec<_>>()).into_owned();
            if is_markup {
                assert!(
                    !content.contains(&MARKUP[..3]) && !content.contains(&MARKUP[4..]),
                    "{content}"
                );
                let is_illegal = |c: char| c.is_control() && c != '\n' || c == '\u{ffff}';
                assert!(!content.contains(is_illegal), "{content:?}");
            }
            return (reply.status.as_u16(), content);
        }
        panic!("{address} leads in a circle");
    }

    #[track_caller]
    fn says(&self, status: u16, address: &str, text: &str) {
        let (found, content) = self.get(address, 600);
        let main = content.split("<main").last().unwrap();
        assert!(found == status && content.contains(text), "{address}: {found}\n{main}");
    }
}

#[test]
fn any_address_gets_a_page_or_a_reason_and_its_text_is_escaped() {
    let reader = Reader::new();
    ADDRESSES.iter().for_each(|address| reader.says(200, address, ""));
    proptest!(seeded(200), |(address in damaged(ADDRESSES))| {
        // A search that would take long is refused at once.
        let (status, _) = reader.get(&address, 1);
        prop_assert!([200, 400, 404, 503].contains(&status), "{status}");
    });
}

#[test]
fn a_slash_or_a_control_character_in_a_label_is_part_of_it() {
    let reader = Reader::new();
    reader.says(200, "/curve/[0,-1%2F4,1%2F8,-5%2F8,-5%2F16]", "11a1");
    reader.says(404, "/picture/y=%00%1B%EF%BF%BF/newton.svg", "not a Weierstrass equation");
}

#[test]
fn a_filter_with_a_word_that_no_row_has_says_so() {
    let reader = Reader::new();
    reader.says(404, "/curves?reduction=ordnary", "The nearest is ordinary");
    reader.says(404, "/curves.csv?reduction=split,good", "&quot;good&quot;");
    reader.says(404, "/curves?curve=[0,0,1,-1,0]", "&quot;[0,0,1,-1,0]&quot;");
    reader.says(400, "/curves?p=,", "has no value");
    // As the pages write them.
    reader.says(200, "/curves.csv?reduction=Non-split", "14a1");
    reader.says(200, "/families.csv?status=not a summand", "2.7.2.a.a");
}

#[test]
fn the_page_of_a_twist_says_what_belongs_to_the_untwisted_curve() {
    let reader = Reader::new();
    for heading in
        ["Related to the untwisted curve", "The untwisted curve in the LMFDB", "Untwisted curve"]
    {
        reader.says(200, "/curve/11a1?p=3&twist=5", heading);
        assert!(!reader.get("/curve/11a1?p=3&twist=1", 600).1.contains(heading));
    }
}
