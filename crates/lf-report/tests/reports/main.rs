//! What the reports say, on results that do not depend on any search.

mod certificates;
mod fixtures;
mod scripts;
mod standing;
mod terminal;
