//! The documents that the checks of LaTeX and HTML run on.

use anyhow::{Context, Result, ensure};
use lf_latex::Trees;
use lf_logic::Logic;
use std::path::{Path, PathBuf};

pub const PAGE_LIMITS: &str = include_str!("../data/page-limits.tsv");

/// Where the reports are.
#[derive(clap::Args)]
pub struct Folder {
    /// The folder of reports, if not the one that `verify-all` writes.
    folder: Option<PathBuf>,
}

impl Folder {
    pub fn path(self) -> PathBuf {
        self.folder.unwrap_or_else(|| crate::workspace::target().join("reports"))
    }
}

/// The files with this extension under a folder, of which there must be some.
pub fn find(folder: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    let advice =
        || format!("run `cargo xtask verify-all` to write reports to {}", folder.display());
    let mut found = crate::workspace::files_under(folder).with_context(advice)?;
    found.retain(|path| path.extension().is_some_and(|own| own == extension));
    ensure!(!found.is_empty(), "there is no .{extension} file: {}", advice());
    Ok(found)
}

/// Writes each kind of report, as `tex` or `html`, on a logic that is hard to print.
pub fn write_awkward(folder: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    let blocks = [0xA1..0x180, 0x391..0x3F6, 0x2010..0x2028, 0x2070..0x208A, 0x2100..0x230C];
    let more = [0x25A0..0x2718, 0x27C0..0x2800, 0x29E0..0x2A20, 0x1D7CE..0x1D7DA];
    let signs: String =
        blocks.into_iter().chain(more).flatten().filter_map(char::from_u32).collect();
    let logic = Logic::from_text(&include_str!("awkward.ron").replace("SIGNS", &signs))?;
    let options = lf_analysis::Options::default();
    let report = lf_analysis::verify(&logic, &options)?;
    let pairs = lf_analysis::permute(&logic, &options)?;
    let atoms: Vec<String> = (1..=40).map(|number| format!("a_long_atom_{number}")).collect();
    let goal = logic.parse_goal(&format!("{} |- {}", atoms.join(" % "), atoms.join(" % ")))?;
    let goal = lf_prover::prove(logic.calculus(), &[], &goal.sequent, &Default::default());
    ensure!(goal.standing() == lf_report::Standing::AsExpected, "the sample goal is not proved");
    let twice = [(&logic, &report); 2];
    let latex = |options: lf_latex::Options| {
        vec![
            options.reports(&twice),
            options.permutations(&logic, &pairs),
            options.goal(&logic, &goal),
            options.rules(&logic),
        ]
    };
    let mut forms = Vec::new();
    if extension == "tex" {
        let mut options = lf_latex::Options::default();
        forms.push(("full", latex(options)));
        options.brief = true;
        forms.extend(fragments(options).map(|(form, options)| (form, latex(options))));
        options.trees = Trees::Bussproofs;
        forms.push(("brief", latex(options)));
    } else {
        use lf_html as to;
        let (verify, permute) = (to::reports(&twice), to::permutations(&logic, &pairs));
        forms.push(("full", vec![verify, permute, to::goal(&logic, &goal), to::rules(&logic)]));
        forms.push((
            "brief",
            vec![to::brief_reports(&twice), to::brief_permutations(&logic, &pairs)],
        ));
    }
    let mut paths = Vec::new();
    for (form, documents) in forms {
        for (kind, document) in ["verify", "permute", "prove", "show"].into_iter().zip(documents) {
            let path = folder.join(format!("awkward-{kind}-{form}.{extension}"));
            std::fs::write(&path, document)?;
            paths.push(path);
        }
    }
    Ok(paths)
}

/// The options for a fragment in each package for trees, with a name for its file.
pub fn fragments(mut options: lf_latex::Options) -> [(&'static str, lf_latex::Options); 2] {
    options.fragment = true;
    [("ebproof", Trees::Ebproof), ("bussproofs", Trees::Bussproofs)].map(|(form, trees)| {
        options.trees = trees;
        (form, options)
    })
}
