//! Follows the links within a site that mdBook has written.

use crate::workspace::files_under;
use anyhow::Result;
use std::{fs, path::Path};

/// A line for each link to a missing file or anchor. Other sites and `exempt` are not visited.
pub fn broken(site: &Path, exempt: &str) -> Result<Vec<String>> {
    let mut broken = Vec::new();
    for page in files_under(site)? {
        if page.extension() != Some("html".as_ref()) {
            continue;
        }
        let text = fs::read_to_string(&page)?;
        for link in values(&text, "href").chain(values(&text, "src")) {
            if link != exempt && !link.contains("://") && !leads_somewhere(&page, link) {
                broken.push(format!("{}: {link}", page.strip_prefix(site)?.display()));
            }
        }
    }
    Ok(broken)
}

fn leads_somewhere(page: &Path, link: &str) -> bool {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let file = if file.is_empty() { page.to_owned() } else { page.with_file_name(file) };
    match anchor {
        "" => file.is_file(),
        _ => fs::read_to_string(file).is_ok_and(|text| values(&text, "id").any(|id| id == anchor)),
    }
}

/// What an attribute is in each tag that has it. mdBook puts every value in double quotes.
fn values<'a>(html: &'a str, attribute: &str) -> impl Iterator<Item = &'a str> {
    let start = format!(" {attribute}=\"");
    let tags = html.split('<').filter_map(|rest| Some(rest.split_once('>')?.0));
    tags.filter_map(move |tag| Some(tag.split_once(&start)?.1.split_once('"')?.0))
}

#[test]
fn a_missing_file_or_anchor_is_found() -> Result<()> {
    let site = tempfile::tempdir()?;
    let good = ["b.html", "b.html#there", "#here", "../up.html", "https://example.org/"];
    let bad = ["c.html", "b.html#here", "#there", "../other.html"];
    let links = good.iter().chain(&bad).map(|link| format!("<a href=\"{link}\">link</a>"));
    let page = String::from_iter(links) + r#"<h2 id="here">Text with id="there" href="no"</h2>"#;
    fs::write(site.path().join("a.html"), page)?;
    fs::write(site.path().join("b.html"), r#"<h2 id="there">"#)?;
    assert_eq!(broken(site.path(), "../up.html")?, bad.map(|link| format!("a.html: {link}")));
    Ok(())
}
