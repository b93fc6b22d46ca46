//! What a process costs, as the operating system counts it.

use anyhow::{Context, Result, ensure};
use std::process::{Command, Stdio};
use std::time::Instant;
use wait4::Wait4;

#[derive(Clone, Copy)]
pub struct Cost {
    /// User and system time, in seconds.
    pub cpu: f64,
    /// Elapsed time, in seconds.
    pub wall: f64,
    /// Peak resident memory.
    pub megabytes: f64,
}

/// Runs a command, which must succeed: the time of a failure means nothing.
pub fn once(command: &mut Command) -> Result<Cost> {
    let start = Instant::now();
    let child = command.stdin(Stdio::null()).spawn();
    let used = child.with_context(|| format!("cannot run {command:?}"))?.wait4()?;
    let wall = start.elapsed().as_secs_f64();
    ensure!(used.status.success(), "{command:?} ended with {}", used.status);
    let cpu = (used.rusage.utime + used.rusage.stime).as_secs_f64();
    Ok(Cost { cpu, wall, megabytes: used.rusage.maxrss as f64 / 1e6 })
}

/// For each command the median of each figure, after one run that warms the caches. The commands
/// take turns, so that a change in the machine's speed does not pass for a difference between them.
pub fn medians(commands: &mut [Command], runs: usize) -> Result<Vec<Cost>> {
    let mut costs = vec![Vec::new(); commands.len()];
    for _ in 0..=runs {
        for (command, costs) in commands.iter_mut().zip(&mut costs) {
            costs.push(once(command.stdout(Stdio::null()))?);
        }
    }
    Ok(costs.iter().map(|costs| median(&costs[1..])).collect())
}

fn median(costs: &[Cost]) -> Cost {
    let middle = |figure: fn(&Cost) -> f64| {
        let mut figures: Vec<f64> = costs.iter().map(figure).collect();
        figures.sort_by(f64::total_cmp);
        figures[figures.len() / 2]
    };
    Cost {
        cpu: middle(|cost| cost.cpu),
        wall: middle(|cost| cost.wall),
        megabytes: middle(|cost| cost.megabytes),
    }
}
