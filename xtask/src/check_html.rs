//! Uses every HTML report in headless Chromium, as a reader would.

use crate::browser::Browser;
use crate::documents;
use anyhow::{Context, Result, ensure};
use serde_json::Value;
use std::path::Path;

/// A check returns whether the page had anything for it to try.
type Check = fn(&mut Browser) -> Result<bool>;

const CHECKS: [(&str, Check); 9] = [
    ("links", links),
    ("keyboard", keyboard),
    ("grid", grid),
    ("folding", folding),
    ("copying", copying),
    ("scrolling", scrolling),
    ("dark mode", dark_mode),
    ("print", print),
    ("quiet", quiet),
];

/// Checks the `.html` files under `folder`. Each check must apply to at least one page.
pub fn run(folder: &Path) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let mut pages = documents::find(folder, "html")?;
    pages.extend(documents::write_awkward(scratch.path(), "html")?);
    let mut browser = Browser::start()?;
    let mut untried: Vec<&str> = CHECKS.iter().map(|(name, _)| *name).collect();
    for page in &pages {
        browser.open(page)?;
        let mut passed = Vec::new();
        for (name, check) in CHECKS {
            let applied =
                check(&mut browser).with_context(|| format!("{}: {name}", page.display()))?;
            passed.extend(applied.then_some(name));
        }
        untried.retain(|name| !passed.contains(name));
        println!("ok   {} ({})", page.display(), passed.join(", "));
    }
    ensure!(untried.is_empty(), "no page had anything for: {}", untried.join(", "));
    Ok(())
}

fn holds(browser: &mut Browser, condition: &str) -> Result<bool> {
    // A moment for the page's own handlers to finish.
    let later = format!("new Promise(go => setTimeout(go, 10)).then(() => !!({condition}))");
    Ok(browser.evaluate(&later)? == true)
}

fn expect(browser: &mut Browser, condition: &str) -> Result<()> {
    ensure!(holds(browser, condition)?, "this does not hold: {condition}");
    Ok(())
}

/// Unfolds and focuses the first match of a selector, and calls it `it`.
fn focus(browser: &mut Browser, selector: &str) -> Result<bool> {
    let script = format!(
        "window.it = document.querySelector({selector:?});
         for (let at = it?.closest('summary')?.parentElement.parentElement ?? it; at; at = at.parentElement)
             if (at.matches('details')) at.open = true;
         it?.focus(); it !== null"
    );
    Ok(browser.evaluate(&script)? == true)
}

fn links(browser: &mut Browser) -> Result<bool> {
    let script = "const ids = [...document.querySelectorAll('[id]')].map(one => one.id);
        const known = new Set(ids), links = [...document.querySelectorAll('a[href^=\"#\"]')];
        const wanted = links.flatMap(a => [a.getAttribute('href').slice(1), ...a.dataset.also?.split(' ') ?? []]);
        [ids.length - known.size, wanted.filter(id => !known.has(id)).length]";
    let faults = browser.evaluate(&format!("{{{script}}}"))?;
    ensure!(faults == serde_json::json!([0, 0]), "repeated ids and dead links: {faults}");
    expect(browser, "document.scripts.length == 1 && !document.querySelector('[src], [onerror]')")?;
    Ok(true)
}

fn keyboard(browser: &mut Browser) -> Result<bool> {
    if !focus(browser, ".claim:not([open]) > summary")? {
        return Ok(false);
    }
    browser.press("Enter")?;
    expect(browser, "it.parentElement.open")?;
    browser.press("Tab")?;
    expect(browser, "document.activeElement != it && document.activeElement != document.body")?;
    Ok(true)
}

fn grid(browser: &mut Browser) -> Result<bool> {
    if !focus(browser, ".grid td:has(~ td a) > a")? {
        return Ok(false);
    }
    browser.press("ArrowRight")?;
    expect(browser, "document.activeElement.closest('td').cellIndex > it.closest('td').cellIndex")?;
    browser.evaluate(
        "window.wanted = document.getElementById(document.activeElement.hash.slice(1));
         wanted.open = false",
    )?;
    browser.press("Enter")?;
    expect(browser, "wanted.open && wanted.querySelector('.tree').checkVisibility()")?;
    expect(browser, "wanted.contains(document.activeElement)")?;
    expect(browser, "(top => top > -2 && top < innerHeight)(wanted.getBoundingClientRect().top)")?;
    Ok(true)
}

fn folding(browser: &mut Browser) -> Result<bool> {
    if !focus(browser, "button.label")? {
        return Ok(false);
    }
    let above = "it.closest('.tree').querySelector('.above > .tree').checkVisibility()";
    expect(browser, above)?;
    browser.press("Enter")?;
    expect(browser, &format!("!{above} && it.ariaExpanded == 'false'"))?;
    browser.press("Enter")?;
    expect(browser, &format!("{above} && it.ariaExpanded == 'true'"))?;
    Ok(true)
}

fn copying(browser: &mut Browser) -> Result<bool> {
    if !focus(browser, ".copy")? {
        return Ok(false);
    }
    browser
        .evaluate("navigator.clipboard.writeText = async text => { window.copied = text }; 0")?;
    browser.press("Enter")?;
    expect(browser, r"copied.includes('\\begin{prooftree}') && it.textContent == 'Copied'")?;
    browser.evaluate("navigator.clipboard.writeText = async () => { throw Error() }; 0")?;
    browser.press("Enter")?;
    expect(browser, "document.activeElement.value == copied")?;
    Ok(true)
}

/// With everything unfolded, a wide tree scrolls by itself and the page does not.
fn scrolling(browser: &mut Browser) -> Result<bool> {
    browser.evaluate("document.querySelectorAll('details').forEach(one => one.open = true)")?;
    expect(browser, "document.documentElement.scrollWidth <= innerWidth")?;
    let is_wide = "one => one.scrollWidth > one.clientWidth + 10";
    let find =
        format!("window.it = [...document.querySelectorAll('figure .scroll')].find({is_wide})");
    if !holds(browser, &find)? {
        return Ok(false);
    }
    expect(browser, "(it.scrollLeft = 10, it.scrollLeft > 0)")?;
    Ok(true)
}

fn dark_mode(browser: &mut Browser) -> Result<bool> {
    let red = |part: &str| format!(r"+getComputedStyle(document.body).{part}.match(/\d+/)[0]");
    let (paper, ink) = (red("backgroundColor"), red("color"));
    browser.emulate("screen", "dark")?;
    expect(browser, &format!("{paper} < 64 && {ink} > 192"))?;
    browser.emulate("screen", "light")?;
    expect(browser, &format!("{paper} > 192 && {ink} < 64"))?;
    Ok(true)
}

/// On paper everything is unfolded, dark on light, and no wider than the sheet.
fn print(browser: &mut Browser) -> Result<bool> {
    browser.evaluate("document.querySelectorAll('.case').forEach(one => one.open = false)")?;
    browser.evaluate("dispatchEvent(new Event('beforeprint'))")?;
    browser.emulate("print", "dark")?;
    expect(browser, "!document.querySelector('details:not([open])')")?;
    expect(browser, "getComputedStyle(document.body).backgroundColor == 'rgb(255, 255, 255)'")?;
    let fits = "one => one.getBoundingClientRect().width < 720";
    expect(browser, &format!("[...document.querySelectorAll('.beside, .grid')].every({fits})"))?;
    browser.emulate("screen", "light")?;
    Ok(true)
}

/// Through all of the above, the page has asked for nothing but itself and has logged no error.
fn quiet(browser: &mut Browser) -> Result<bool> {
    let of = |method: &'static str| browser.events.iter().filter(move |e| e["method"] == method);
    let urls = of("Network.requestWillBeSent").map(|event| &event["params"]["request"]["url"]);
    let is_inline = |url: &&Value| url.as_str().is_some_and(|url| url.starts_with("data:"));
    let requests: Vec<&Value> = urls.filter(|url| !is_inline(url)).collect();
    ensure!(requests.len() == 1, "the page asked for {requests:?}");
    let errors: Vec<&Value> = of("Runtime.exceptionThrown").chain(of("Log.entryAdded")).collect();
    ensure!(errors.is_empty(), "the page logged {errors:?}");
    Ok(true)
}
