//! The lemmas that each proof rests on, drawn in columns from left to right.

use crate::sections::class;
use lf_kernel::Name;
use lf_report::Verdict;
use lf_report::view::{Row, Status};
use maud::{Markup, html};
use std::collections::{BTreeSet, HashMap};

const LINE: usize = 26;
const ROW_GAP: usize = 10;
const COLUMN_GAP: usize = 64;
const CHARACTER: usize = 8;
const SWEEPS: usize = 4;

/// A mutual induction, or, without members, a point that a long arrow passes through.
#[derive(Default)]
struct Node<'a> {
    members: Vec<&'a Row<'a>>,
    uses: BTreeSet<usize>,
    column: usize,
    top: usize,
}

impl Node<'_> {
    fn height(&self) -> usize {
        self.members.len() * LINE
    }

    fn middle(&self) -> usize {
        self.top + self.height() / 2
    }

    fn width(&self) -> usize {
        let widest = self.members.iter().map(|row| row.name.chars().count()).max();
        widest.map_or(0, |widest| widest * CHARACTER + 20)
    }
}

/// A node for each group, without the arrows that others imply. Rows come after those that they use.
fn nodes<'a>(rows: &[&'a Row<'a>]) -> Vec<Node<'a>> {
    let mut nodes: Vec<Node> = Vec::new();
    let mut node_of: HashMap<&Name, usize> = HashMap::new();
    // A group is placed at its last member, which is when all that it uses has been placed.
    for row in rows.iter().rev().filter(|row| row.status >= Status::Assumed) {
        let group = match &row.outcome.verdict {
            Verdict::Proved(proved) => &proved.group().theorems[..],
            _ => &[],
        };
        let known = group.iter().find_map(|member| node_of.get(&member.claim.name).copied());
        let at = known.unwrap_or(nodes.len());
        nodes.resize_with(nodes.len().max(at + 1), Node::default);
        nodes[at].members.insert(0, row);
        node_of.insert(row.name, at);
    }
    nodes.reverse();
    let last = nodes.len().saturating_sub(1);
    let mut below: Vec<BTreeSet<usize>> = Vec::new();
    for at in 0..nodes.len() {
        let names = nodes[at].members.iter().flat_map(|row| &row.uses);
        let used = names.filter_map(|name| Some(last - node_of.get(name)?));
        let used: BTreeSet<usize> = used.filter(|&used| used < at).collect();
        let implied: BTreeSet<usize> =
            used.iter().flat_map(|&used| &below[used]).copied().collect();
        nodes[at].column = used.iter().map(|&used| nodes[used].column + 1).max().unwrap_or(0);
        nodes[at].uses = &used - &implied;
        below.push(&used | &implied);
    }
    nodes
}

/// Gives each long arrow a point in every column that it crosses, so that it misses the boxes.
fn route(nodes: &mut Vec<Node>) {
    let mut points: HashMap<(usize, usize), usize> = HashMap::new();
    for at in 0..nodes.len() {
        for source in std::mem::take(&mut nodes[at].uses) {
            let mut from = source;
            for column in nodes[source].column + 1..nodes[at].column {
                from = *points.entry((source, column)).or_insert_with(|| {
                    nodes.push(Node { uses: [from].into(), column, ..Node::default() });
                    nodes.len() - 1
                });
            }
            nodes[at].uses.insert(from);
        }
    }
}

/// Stacks each column, with nodes near their neighbours. Returns the height of the picture.
fn arrange(nodes: &mut [Node], columns: &mut [Vec<usize>]) -> usize {
    let extent = |column: &Vec<usize>| column.iter().map(|&at| nodes[at].height() + ROW_GAP).sum();
    let extents: Vec<usize> = columns.iter().map(extent).collect();
    let height = extents.iter().copied().max().unwrap_or(0);
    let mut neighbours = vec![Vec::new(); nodes.len()];
    for (at, node) in nodes.iter().enumerate() {
        neighbours[at].extend(&node.uses);
        node.uses.iter().for_each(|&used| neighbours[used].push(at));
    }
    for sweep in 0..=SWEEPS {
        for (column, extent) in columns.iter_mut().zip(&extents) {
            if sweep > 0 {
                column.sort_by_cached_key(|&at| {
                    let sum: usize =
                        neighbours[at].iter().map(|&near: &usize| nodes[near].middle()).sum();
                    sum.checked_div(neighbours[at].len()).unwrap_or(usize::MAX)
                });
            }
            let slack = (height - extent) / (column.len() + 1);
            let mut top = ROW_GAP / 2 + slack;
            for &at in column.iter() {
                nodes[at].top = top;
                top += nodes[at].height() + ROW_GAP + slack;
            }
        }
    }
    height
}

/// The picture, if anything is proved. `rows` are in reading order.
pub(crate) fn graph(rows: &[&Row], targets: &HashMap<Name, String>) -> Option<Markup> {
    let mut nodes = nodes(rows);
    route(&mut nodes);
    let mut columns = vec![Vec::new(); nodes.iter().map(|node| node.column + 1).max()?];
    nodes.iter().enumerate().for_each(|(at, node)| columns[node.column].push(at));
    let height = arrange(&mut nodes, &mut columns);
    let widest = |column: &Vec<usize>| column.iter().map(|&at| nodes[at].width()).max();
    let widths: Vec<usize> = columns.iter().map(|column| widest(column).unwrap_or(0)).collect();
    let left = |column: usize| 2 + widths[..column].iter().map(|w| w + COLUMN_GAP).sum::<usize>();
    let width = left(widths.len()) - COLUMN_GAP + 2;
    let arrow = |from: &Node, to: &Node| {
        let (x1, y1) = (left(from.column) + widths[from.column], from.middle());
        let (x2, y2) = (left(to.column), to.middle());
        let (bend, end) = ((x1 + x2) / 2, x2 - 8);
        let tail = if to.members.is_empty() {
            format!("H{}", x2 + widths[to.column])
        } else {
            format!("H{x2}m-6-3.5l6 3.5-6 3.5")
        };
        format!("M{x1} {y1}C{bend} {y1} {bend} {y2} {end} {y2}{tail}")
    };
    Some(html! {
        p.note {
            "An arrow leads from a lemma to a proof that uses it, unless other arrows lead there "
            "already. Claims in one box are proved by mutual induction."
        }
        .scroll {
            svg.graph width=(width) height=(height) viewBox={ "0 0 " (width) " " (height) }
                role="group" aria-label="Dependencies between the claims" {
                @for node in &nodes { @for &used in &node.uses { path d=(arrow(&nodes[used], node)) {} } }
                @for node in nodes.iter().filter(|node| !node.members.is_empty()) {
                    @let (x, width) = (left(node.column), widths[node.column]);
                    rect class=(class(node.members[0].status)) x=(x) y=(node.top) width=(width) height=(node.height()) rx="6" {}
                    @for (at, row) in node.members.iter().enumerate() {
                        a href={ "#" (targets[row.name]) } {
                            text x=(x + width / 2) y=(node.top + at * LINE + LINE / 2) { (row.name) }
                        }
                    }
                }
            }
        }
    })
}
