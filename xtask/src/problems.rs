//! Runs `lframe prove` on a folder of problems, and compares the answers with its index.

use anyhow::{Context, Result, bail, ensure};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// What to run.
#[derive(clap::Args)]
pub struct Options {
    /// A folder whose `index.tsv` has the columns path, logic and status (theorem or non-theorem)
    folder: PathBuf,
    /// Seconds for each problem, from the start of the process to its end
    #[arg(long, default_value = "2", value_parser = seconds)]
    timeout: Duration,
    /// The calculus for a logic of the index, which is otherwise the one of that name. Give a logic
    /// several times to compare calculi
    #[arg(long, value_name = "LOGIC=CALCULUS", value_parser = assignment)]
    logic: Vec<(String, String)>,
    /// Only the problems whose path contains this
    #[arg(long, value_name = "TEXT")]
    only: Option<String>,
    /// The binary to run, in place of a fresh release build
    #[arg(long, value_name = "FILE")]
    lframe: Option<PathBuf>,
}

fn seconds(text: &str) -> Result<Duration> {
    Ok(Duration::try_from_secs_f64(text.parse()?)?)
}

fn assignment(text: &str) -> Result<(String, String)> {
    let (logic, calculus) = text.split_once('=').context("expected LOGIC=CALCULUS")?;
    Ok((logic.into(), calculus.into()))
}

#[derive(Debug, PartialEq, Eq)]
struct Problem<'a> {
    path: &'a str,
    logic: &'a str,
    is_theorem: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Grade {
    Decided,
    Open,
    /// Right, but after the limit.
    Late,
    Wrong,
    /// No verdict: bad input, or a crash.
    Failed,
}

/// Prints each problem that is not decided, then a table. Fails on a wrong answer or a crash.
pub fn run(options: &Options) -> Result<()> {
    let path = options.folder.join("index.tsv");
    let index = std::fs::read_to_string(&path)
        .with_context(|| format!("cannot read {}", path.display()))?;
    let mut problems = parse_index(&index).with_context(|| format!("in {}", path.display()))?;
    problems.retain(|problem| options.only.as_ref().is_none_or(|text| problem.path.contains(text)));
    ensure!(!problems.is_empty(), "no problem of {} is selected", path.display());
    let lframe = options.lframe.clone().map_or_else(crate::workspace::release_binary, Ok)?;
    let mut results: BTreeMap<(&str, &str), Vec<(Grade, Duration)>> = BTreeMap::new();
    for problem in &problems {
        let given = options.logic.iter().filter(|(logic, _)| logic == problem.logic);
        let mut calculi: Vec<&str> = given.map(|(_, calculus)| calculus.as_str()).collect();
        calculi.extend(calculi.is_empty().then_some(problem.logic));
        for calculus in calculi {
            let (code, time) =
                prove(&lframe, calculus, &options.folder.join(problem.path), options.timeout)?;
            let grade = grade(code, problem.is_theorem, time <= options.timeout);
            if grade != Grade::Decided {
                println!("{grade:?}\t{calculus}\t{}\t{:.2} s", problem.path, time.as_secs_f64());
            }
            results.entry((problem.logic, calculus)).or_default().push((grade, time));
        }
    }
    println!("\n| Logic | Calculus | Problems | Decided | Wrong | Seconds on those decided |");
    println!("|---|---|---|---|---|---|");
    for ((logic, calculus), results) in &results {
        let times = |wanted| {
            results.iter().filter(move |(grade, _)| *grade == wanted).map(|(_, time)| *time)
        };
        let (decided, wrong) = (times(Grade::Decided).count(), times(Grade::Wrong).count());
        let seconds = times(Grade::Decided).sum::<Duration>().as_secs_f64();
        println!(
            "| {logic} | {calculus} | {} | {decided} | {wrong} | {seconds:.1} |",
            results.len()
        );
    }
    let count = |wanted| results.values().flatten().filter(|(grade, _)| *grade == wanted).count();
    let (wrong, failed) = (count(Grade::Wrong), count(Grade::Failed));
    ensure!(wrong + failed == 0, "wrong answers: {wrong}; runs without a verdict: {failed}");
    Ok(())
}

fn parse_index(text: &str) -> Result<Vec<Problem<'_>>> {
    let mut rows = text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty());
    let has_header = rows
        .next()
        .is_some_and(|(line, _)| line.split('\t').take(3).eq(["path", "logic", "status"]));
    ensure!(has_header, "the first line must name the columns path, logic and status");
    rows.map(|(line, number)| match line.split('\t').collect::<Vec<_>>()[..] {
        [path, logic, status @ ("theorem" | "non-theorem"), ..] => {
            Ok(Problem { path, logic, is_theorem: status == "theorem" })
        }
        _ => bail!("line {number} is not a path, a logic, and theorem or non-theorem"),
    })
    .collect()
}

/// The exit code and the time taken. A run that ignores its limit is killed, and has no code.
fn prove(
    lframe: &Path,
    calculus: &str,
    file: &Path,
    limit: Duration,
) -> Result<(Option<i32>, Duration)> {
    let mut command = Command::new(lframe);
    command.args(["prove", calculus, "--jobs", "1", "--timeout", &limit.as_secs_f64().to_string()]);
    command.arg("--file").arg(file).stdout(Stdio::null());
    let start = Instant::now();
    let mut child = command.spawn().with_context(|| format!("cannot run {}", lframe.display()))?;
    loop {
        if let Some(status) = child.try_wait()? {
            return Ok((status.code(), start.elapsed()));
        }
        if start.elapsed().saturating_sub(limit) > Duration::from_secs(30) {
            child.kill()?;
        }
        std::thread::sleep(Duration::from_millis(1));
    }
}

fn grade(code: Option<i32>, is_theorem: bool, is_in_time: bool) -> Grade {
    match code {
        Some(code @ (0 | 1)) if (code == 0) != is_theorem => Grade::Wrong,
        Some(0 | 1) if is_in_time => Grade::Decided,
        Some(0 | 1) => Grade::Late,
        Some(3) => Grade::Open,
        _ => Grade::Failed,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrong_answer_is_wrong_even_when_late() {
        assert_eq!(grade(Some(0), false, false), Grade::Wrong);
        assert_eq!(grade(Some(1), true, true), Grade::Wrong);
        assert_eq!(grade(Some(1), false, true), Grade::Decided);
        assert_eq!(grade(Some(0), true, false), Grade::Late);
        assert_eq!(grade(Some(3), true, true), Grade::Open);
        assert_eq!([Some(2), None].map(|code| grade(code, true, true)), [Grade::Failed; 2]);
    }

    #[test]
    fn a_bad_row_is_named() {
        let index = "path\tlogic\tstatus\na.p\tx\tnon-theorem\n";
        assert_eq!(
            parse_index(index).unwrap(),
            [Problem { path: "a.p", logic: "x", is_theorem: false }]
        );
        let error = parse_index(&format!("{index}b.p\tx\tunknown\n")).unwrap_err();
        assert!(error.to_string().starts_with("line 3"));
        assert!(parse_index("a.p\tx\ttheorem\n").is_err());
    }
}
